package dev.skymargin.app.server.http;

import dev.skymargin.app.server.board.RejectCauses;
import dev.skymargin.app.server.board.RejectLog;
import io.javalin.http.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /api/rejects}. */
final class RejectRoutes {
  private static final int USUAL_LIMIT = 200;
  private static final int LARGEST_LIMIT = 5000;

  private record Counts(boolean complete, List<RejectCauses.Cause> causes) {}

  private final Backend backend;

  RejectRoutes(Backend backend) {
    this.backend = backend;
  }

  void latest(Context http) {
    Query query = new Query(http, "site", "limit");
    Json.reply(
        http,
        backend
            .current()
            .rejects()
            .latest(site(query), query.count("limit", USUAL_LIMIT, LARGEST_LIMIT)));
  }

  void causes(Context http) {
    RejectLog rejects = backend.current().rejects();
    Json.reply(
        http, new Counts(rejects.isComplete(), rejects.causes(site(new Query(http, "site")))));
  }

  private @Nullable String site(Query query) {
    String site = query.text("site");
    return site == null ? null : backend.listing(site).getSite();
  }
}
