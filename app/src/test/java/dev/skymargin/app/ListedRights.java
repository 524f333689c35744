package dev.skymargin.app;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.utils.SecurityUtils;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;

/** Kafka's own authorizer, which also keeps what it has denied, as a client may hide that. */
public final class ListedRights extends StandardAuthorizer {
  static final Set<String> DENIED = ConcurrentHashMap.newKeySet();

  /** The rows of the manual's table of ACLs. */
  static List<AclBinding> of(String principal) throws IOException {
    return Pattern.compile("(?m)^\\| `(Topic|Group|TransactionalId)` \\| `(.+?)` \\| (.+?) \\|")
        .matcher(Files.readString(Project.ROOT.resolve("docs/operations.md")))
        .results()
        .flatMap(
            row ->
                Stream.of(row.group(3).replace("`", "").split(", "))
                    .map(
                        operation ->
                            new AclBinding(
                                new ResourcePattern(
                                    SecurityUtils.resourceType(row.group(1)),
                                    row.group(2),
                                    PatternType.PREFIXED),
                                new AccessControlEntry(
                                    principal,
                                    "*",
                                    SecurityUtils.operation(operation),
                                    AclPermissionType.ALLOW))))
        .toList();
  }

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    List<AuthorizationResult> results = super.authorize(request, actions);
    for (int i = 0; i < actions.size(); i++) {
      Action action = actions.get(i);
      // The others are a broker's own tries of a wider right before a narrower one.
      if (results.get(i) == AuthorizationResult.DENIED && action.logIfDenied()) {
        DENIED.add(action.operation() + " on " + action.resourcePattern());
      }
    }
    return results;
  }
}
