package dev.skymargin.app.server.http;

import dev.skymargin.app.kafka.Submissions;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.app.server.board.SiteCache;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.Pasts;
import dev.skymargin.engine.signing.VerifyingKey;
import dev.skymargin.schemas.SiteListing;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** All that the routes answer from. */
public record Backend(
    Board board,
    SiteCache sites,
    FigureHistory history,
    Pasts pasts,
    BooleanSupplier historyIsComplete,
    Submissions submissions,
    VerifyingKey signingKey,
    Supplier<Health> health,
    Supplier<Guide> guide) {

  /** The board, unless it may be out of date. */
  Board current() {
    if (!health.get().inTouch()) {
      throw new Refusal(503, Health.OUT_OF_TOUCH);
    }
    return board;
  }

  SiteListing listing(String siteId) {
    return current()
        .listing(siteId)
        .orElseThrow(() -> new Refusal(404, "there is no site with this id"));
  }
}
