package dev.skymargin.app.cli;

import dev.skymargin.app.Reloaded;
import dev.skymargin.app.server.accounts.Accounts;
import dev.skymargin.app.server.http.Tls;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Who may use a monitor's HTTP server, and how it proves itself to them. */
final class AccountOptions {
  @Option(
      names = "--accounts",
      paramLabel = "FILE",
      description =
          "Tokens and OpenID Connect. All data then needs an account; see docs/accounts.md.")
  @Nullable Path accounts;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description =
          "Speak HTTPS, with this PEM certificate and its issuers. A renewal needs no restart.")
  @Nullable Path certificates;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, in PEM.")
  @Nullable Path key;

  @Nullable Reloaded<Accounts> accounts() {
    return accounts == null ? null : Accounts.follow(accounts);
  }

  @Nullable Tls tls(Subcommand command) {
    if (certificates != null && key != null) {
      return new Tls(certificates, key);
    }
    if (certificates != null || key != null) {
      throw command.wrongCall("give both --tls-cert and --tls-key, or neither");
    }
    return null;
  }
}
