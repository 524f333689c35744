package dev.skymargin.engine.airport;

import static dev.skymargin.engine.Driver.hour;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** A simulated airport with a school under the approach to 27, and its traffic as daily counts. */
final class TwoRunways {
  static final String RISK = "individual-risk/school";
  static final String SITE =
      """
      id: test
      kind: airport
      clock: events
      windows: [28d]
      airport: XTST
      runways:
        - {ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}
        - {ends: [{name: 18, lat: 44.97, lon: 12.01}, {name: 36, lat: 44.95, lon: 12.01}]}
      points: [{name: school, lat: 45.001, lon: 12.045}]
      zones: []
      """;

  private TwoRunways() {}

  /** So many landings, and as many take-offs. */
  static List<MovementCount> day(
      int day, String runway, long each, String type, String aircraftClass, Double mtowKg) {
    return Stream.of(Operation.landing, Operation.takeoff)
        .map(
            operation ->
                new MovementCount(
                    hour(24L * day),
                    hour(24L * day + 24),
                    operation,
                    each,
                    "XTST",
                    runway,
                    aircraftClass,
                    type,
                    mtowKg))
        .toList();
  }

  static List<MovementCount> day(int day, String runway, long each, String type) {
    return day(day, runway, each, type, null, null);
  }

  @SafeVarargs
  static List<MovementCount> days(int days, IntFunction<List<MovementCount>>... parts) {
    return IntStream.range(0, days)
        .boxed()
        .flatMap(day -> Stream.of(parts).flatMap(part -> part.apply(day).stream()))
        .toList();
  }

  static double risk(List<? extends SpecificRecord> traffic) {
    return new Driver(SITE).send(traffic).value(RISK);
  }

  static String limit(double limit) {
    return "limits: {individual-risk: " + limit + "}\n";
  }

  static Site withFile(String yaml, String name, String content) {
    return Sites.parse(
        SiteSource.of(
            "site.yaml",
            Map.of(
                "",
                yaml.getBytes(StandardCharsets.UTF_8),
                name,
                content.getBytes(StandardCharsets.UTF_8))));
  }
}
