package dev.skymargin.app.server.http;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.app.server.accounts.Accounts;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RestRegistry;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The HTTP server with no broker, on a board that shows what a test publishes. */
public final class StagedServer implements AutoCloseable {
  public final int port = Addresses.freePort();
  public volatile boolean inTouch = true;
  private final EmbeddedRegistry registry;
  private final RecordCodec codec;
  private final Board board;
  private final HttpApi server;

  public StagedServer(Path folder, @Nullable Path accounts) {
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), Addresses.freePort());
    codec = new RecordCodec(new RestRegistry(Map.of(RestRegistry.URL_CONFIG, registry.url())));
    board = new Board(codec);
    board.rejects().settle();
    server =
        new HttpApi(
            new HttpSettings(
                InetAddress.getLoopbackAddress(),
                port,
                null,
                false,
                null,
                accounts == null ? null : Accounts.follow(accounts),
                null),
            HttpApiTest.backend(board, () -> inTouch));
  }

  public void publish(Assessment site) {
    publish(
        Topics.SITES,
        site.getSite(),
        SiteListing.newBuilder()
            .setSite(site.getSite())
            .setKind(site.getKind())
            .setVersion(site.getSiteVersion())
            .setClaims(List.of())
            .setAccepts(Map.of())
            .build());
    publish(Topics.LATEST, site.getSite(), site);
  }

  public void publish(String topic, String site, SpecificRecord record) {
    (topic.equals(Topics.REJECTS) ? board.rejects() : board)
        .visit(new ConsumerRecord<>(topic, 0, 0, site, codec.write(topic, record)));
    board.settle();
  }

  @Override
  public void close() {
    server.close();
    registry.close();
  }
}
