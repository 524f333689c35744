package dev.skymargin.engine.doubt;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.doubt.Simulated.day;
import static dev.skymargin.engine.doubt.Simulated.dayOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.avro.specific.SpecificRecord;

class DoubtProperties {
  private static final String SITE = AIRPORT + EVENTS + "windows: [28d]\n";
  private static final String RISK = "individual-risk/school";
  private static final int DAYS = 63;

  /** Ways to lose traffic that the rules can see. Each starts after four whole weeks. */
  enum Damage {
    THINNED,
    RUNWAY_SILENT,
    LANDINGS_LOST,
    OUTAGE,
    TRICKLE,
    AFTERNOONS,
    REJECTED,
    UNNAMED,
    THINNED_FROM_THE_START
  }

  @Property(seed = "1", tries = 63, shrinking = ShrinkingMode.OFF)
  void takingAwayTrafficNeverTurnsABreachIntoOk(@ForAll long seed, @ForAll Damage damage) {
    Random random = new Random(seed);
    List<Movement> whole = Simulated.random(random, DAYS, 80 + random.nextInt(200));
    String site =
        SITE
            + "limits: {individual-risk: "
            + new Driver(SITE).send(whole).value(RISK) / (1.01 + 0.3 * random.nextDouble())
            + "}";
    List<SpecificRecord> damaged = damaged(whole, damage, random);
    assertThat(damaged).isNotEqualTo(whole);

    Figure figure = new Driver(site).send(damaged).figure(RISK);

    assertThat(figure.getStatus()).as("%s", figure).isNotEqualTo(Status.OK);
  }

  @Property(seed = "2", tries = 25, shrinking = ShrinkingMode.OFF)
  void soundTrafficWithAMarginStaysOk(@ForAll long seed) {
    Random random = new Random(seed);
    List<Movement> whole = Simulated.random(random, DAYS, 10 + random.nextInt(300));
    double risk = new Driver(SITE).send(whole).value(RISK);

    Figure figure =
        new Driver(SITE + "limits: {individual-risk: " + risk / 0.7 + "}").send(whole).figure(RISK);

    assertThat(figure.getStatus()).as("%s", figure).isEqualTo(Status.OK);
  }

  /** What is kept in memory to save work must not show. */
  @Property(seed = "3", tries = 9, shrinking = ShrinkingMode.OFF)
  void restartsChangeNothing(@ForAll long seed, @ForAll Damage damage) {
    Random random = new Random(seed);
    List<SpecificRecord> records = damaged(Simulated.random(random, DAYS, 60), damage, random);
    for (int late = 0; late < 100; late++) {
      int from = random.nextInt(records.size() - 400);
      records.add(from + random.nextInt(400), records.remove(from));
    }
    String site = SITE.replace("[28d]", "[5d, 28d]") + "timeZone: Europe/Rome";
    Driver steady = new Driver(site).send(records);
    Driver restarted = new Driver(site);

    for (SpecificRecord record : records) {
      restarted.send(record);
      if (random.nextInt(50) == 0) {
        restarted.restart();
      }
    }

    assertThat(restarted.tick()).isEqualTo(steady.tick());
    assertThat(restarted.assessments).isEqualTo(steady.assessments);
  }

  @Property(seed = "4", tries = 9, shrinking = ShrinkingMode.OFF)
  void anEditThatCountsAgainFindsTheSameDoubts(@ForAll long seed, @ForAll Damage damage) {
    Random random = new Random(seed);
    Driver driver =
        new Driver(SITE).send(damaged(Simulated.random(random, DAYS, 100), damage, random));
    List<Doubt> before = driver.tick().getDoubts();

    assertThat(driver.apply(SITE + "aircraft: {XXXX: {class: light}}").tick().getDoubts())
        .isEqualTo(before);
  }

  private static List<SpecificRecord> damaged(List<Movement> whole, Damage damage, Random random) {
    int first = 28 + random.nextInt(25);
    int end = first + 8 + random.nextInt(20);
    double lost = 0.3 + 0.6 * random.nextDouble();
    List<SpecificRecord> records = new ArrayList<>();
    for (Movement movement : whole) {
      boolean inside = dayOf(movement) >= first && dayOf(movement) < Math.min(end, DAYS - 1);
      boolean hit =
          switch (damage) {
            case THINNED, REJECTED -> inside && random.nextDouble() < lost;
            case THINNED_FROM_THE_START -> random.nextDouble() < lost;
            case RUNWAY_SILENT, UNNAMED -> inside && "27".equals(movement.getRunway());
            case LANDINGS_LOST -> inside && movement.getOperation() == Operation.landing;
            case OUTAGE -> inside;
            case TRICKLE -> inside && random.nextDouble() < 0.97;
            case AFTERNOONS -> inside && movement.getTime().atZone(ZoneOffset.UTC).getHour() >= 14;
          };
      if (!hit) {
        records.add(movement);
      } else if (damage == Damage.UNNAMED) {
        records.add(Movement.newBuilder(movement).setRunway(null).build());
      } else if (damage == Damage.REJECTED) {
        records.add(Losses.of(Inputs.on(Topics.MOVEMENTS), Fields.of(movement), day(DAYS)));
      }
    }
    for (int week = 0; week < DAYS / 7 && damage == Damage.THINNED_FROM_THE_START; week++) {
      long counted = week;
      records.add(
          ExpectedCount.newBuilder()
              .setFrom(day(7 * counted))
              .setTo(day(7 * counted + 7))
              .setExpected(
                  whole.stream().filter(movement -> dayOf(movement) / 7 == counted).count())
              .setAirport("XTST")
              .build());
    }
    return records;
  }
}
