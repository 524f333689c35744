package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.output.Csv;
import dev.skymargin.app.output.maps.GeoJson;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.kind.Desk;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** Answers the routes that a kind of site brings. */
final class DeskRoutes {
  private static final int LONGEST_REASON = 1000;

  private final Backend backend;
  private final Moments moments;

  DeskRoutes(Backend backend, Moments moments) {
    this.backend = backend;
    this.moments = moments;
  }

  void answer(Context http, String kind, Desk.Question question) {
    Desk.Reply reply =
        question
            .answer()
            .apply(
                request(
                    http,
                    kind,
                    new Query(
                        http,
                        Stream.concat(question.parameters().stream(), Stream.of("at", "hindsight"))
                            .toArray(String[]::new))));
    if (reply instanceof Desk.Value value) {
      Json.reply(http, value.body());
    } else if (reply instanceof Desk.Features map) {
      Json.reply(http, GeoJson.collection(map.features()));
      http.contentType("application/geo+json");
    } else if (reply instanceof Desk.Rows table) {
      StringWriter text = new StringWriter();
      table.rows().forEach(row -> Csv.print(new PrintWriter(text), row.toArray()));
      http.contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=" + table.fileName())
          .result(text.toString().getBytes(UTF_8));
    }
  }

  void decide(Context http, String kind, Desk.Decision decision) throws IOException {
    Desk.Request request = request(http, kind, new Query(http));
    JsonNode body = Json.only(Json.body(http), List.of("operator", "reason"));
    Caller caller = Caller.of(http, body, "operator");
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    SpecificRecord record =
        decision
            .decider()
            .decide(
                request,
                Authors.of(
                    caller.name(), caller.verified(), Json.line(body, "reason", LONGEST_REASON)),
                now);
    backend.submissions().decide(request.site().id(), now, record);
    Json.reply(http.status(202), record);
  }

  private Desk.Request request(Context http, String kind, Query query) {
    SiteListing listing = backend.listing(http.pathParam("id"));
    Causes.Moment shown = moments.withSite(listing, query);
    Site site = shown.site();
    if (!site.kind().name().equals(kind)) {
      throw new Refusal(404, "only a site of the kind " + kind + " has this route");
    }
    return new Asked(http, query, site, shown.assessment());
  }

  private record Asked(Context http, Query query, Site site, Assessment assessment)
      implements Desk.Request {
    @Override
    public boolean isOfThePast() {
      return query.text("at") != null;
    }

    @Override
    public String part(String name) {
      return http.pathParam(name);
    }

    @Override
    public String oneOf(String name, List<String> choices) {
      String given = requireNonNullElse(query.text(name), choices.get(0));
      if (!choices.contains(given)) {
        throw new Refusal(400, name + " must be one of " + String.join(", ", choices));
      }
      return given;
    }

    @Override
    public int count(String name, int usual, int most) {
      return query.count(name, usual, most);
    }

    @Override
    public RuntimeException refusal(int status, String reason) {
      return new Refusal(status, reason);
    }
  }
}
