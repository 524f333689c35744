package dev.skymargin.app.cli;

import dev.skymargin.app.server.accounts.NewToken;
import dev.skymargin.app.server.accounts.Role;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "token",
    description = "Make a token for a program or a wall screen, and print it once.")
final class TokenCommand extends Subcommand {
  @Parameters(paramLabel = "NAME", description = "The account's name, as the journal will have it.")
  String name = "";

  @Option(
      names = "--role",
      paramLabel = "viewer|operator|feeder|admin",
      description = "Default: ${DEFAULT-VALUE}.")
  Role role = Role.VIEWER;

  @Option(
      names = "--accounts",
      paramLabel = "FILE",
      description = "Add it to this file, which is made if need be. Otherwise its entry is shown.")
  @Nullable Path accounts;

  @Option(
      names = "--expires",
      paramLabel = "TIME",
      description = "When it stops working, in UTC unless it has an offset. Default: never.")
  @Nullable String expires;

  @Override
  public Integer call() {
    Instant ends = expires == null ? null : time("--expires", expires, ZoneOffset.UTC);
    if (ends != null && !ends.isAfter(Instant.now())) {
      throw wrongCall("--expires: that time has passed");
    }
    NewToken token = orWrongCall(() -> new NewToken(name, role, ends));
    if (accounts == null) {
      note("Add this under `tokens:` in the accounts file:\n  " + token.entry());
    } else {
      boolean shared = token.addTo(accounts);
      note(
          "Added "
              + name
              + " to "
              + accounts
              + ", as "
              + role
              + ". The file has only the token's SHA-256, so keep the token now.");
      if (shared) {
        note("The older token of this name works until you delete its line.");
      }
    }
    out().println(token.secret());
    return 0;
  }
}
