package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Units;
import dev.skymargin.models.sora.AirRisk;
import dev.skymargin.models.sora.Containment;
import dev.skymargin.models.sora.Footprint;
import dev.skymargin.models.sora.Mitigation;
import dev.skymargin.models.sora.Mitigation.Robustness;
import dev.skymargin.models.sora.Sora;
import dev.skymargin.models.sora.SoraVersion;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "sora", description = "Give a drone operation's SORA classes, step by step.")
final class SoraCommand extends Subcommand {
  private static final String LEVELS = "none|low|medium|high";
  private static final double HIGHEST_FT = 100_000;
  private static final Pattern PLACE =
      Pattern.compile(" *([-+]?\\d+(?:\\.\\d+)?) *, *([-+]?\\d+(?:\\.\\d+)?) *");

  @Option(
      names = "--size-m",
      required = true,
      paramLabel = "M",
      description = "The drone's largest dimension.")
  double sizeM;

  @Option(
      names = "--speed-ms",
      required = true,
      paramLabel = "M/S",
      description = "Its top speed, as its designer gives it.")
  double speedMs;

  @Option(
      names = "--mass-kg",
      required = true,
      paramLabel = "KG",
      description = "Its take-off mass.")
  double massKg;

  @Option(
      names = "--energy-j",
      paramLabel = "J",
      description = "For 2.0, its typical kinetic energy. Default: that at its top speed.")
  @Nullable Double energyJ;

  @Option(
      names = "--people-per-km2",
      paramLabel = "N",
      description = "The greatest density in the footprint, which --airframe gives.")
  @Nullable Double peoplePerKm2;

  @Option(
      names = "--ground",
      paramLabel = "KIND",
      description = "In place of that: controlled or gathering; for 2.0 also sparse or populated.")
  @Nullable String ground;

  @Option(
      names = "--air-risk",
      paramLabel = "a|b|c|d",
      description = "The air risk class, before any credit for --vlos.")
  @Nullable AirRisk airRisk;

  @Option(
      names = "--airspace",
      paramLabel = "KIND",
      description =
          "In place of that: atypical, above-fl600, controlled-airport, other-airport, controlled,"
              + " transponder-zone, urban or rural.")
  @Nullable String airspace;

  @Option(
      names = "--at",
      paramLabel = "LAT,LON",
      description =
          "Where it flies, which holds the air risk class against the built-in airfields. Repeat it"
              + " for each corner of a path.")
  List<String> corners = List.of();

  @Option(
      names = "--confirm-air-risk",
      paramLabel = "REASON",
      description = "Why a class under c is right although an airfield is near.")
  @Nullable String confirmation;

  @Option(
      names = "--height-ft",
      paramLabel = "FT",
      description = "With --airspace or --airframe, the greatest height above the ground.")
  @Nullable Double heightFt;

  @Option(
      names = "--airframe",
      paramLabel = "rotor|wing",
      description = "2.5: adds the contingency volume and the ground risk buffer.")
  Footprint.@Nullable Airframe airframe;

  @Option(
      names = "--adjacent-people-per-km2",
      paramLabel = "N",
      description = "2.5: the mean density of the adjacent area, for the containment.")
  @Nullable Double adjacentPerKm2;

  @Option(
      names = "--adjacent-assembly",
      paramLabel = "N",
      description = "2.5: the people in the largest outdoor assembly within 1 km. Default: none.")
  @Nullable Double assembly;

  @Option(
      names = "--adjacent-shelter",
      description = "2.5: the people of the adjacent area are sheltered.")
  boolean sheltered;

  @Option(names = "--vlos", description = "The drone stays in the pilot's sight.")
  boolean inSight;

  @Option(names = "--sora-version", paramLabel = "2.5|2.0", description = "Default: 2.5.")
  String edition = "2.5";

  @Option(names = "--m1a", paramLabel = LEVELS, description = "2.5: sheltering.")
  Robustness m1a = Robustness.NONE;

  @Option(names = "--m1b", paramLabel = LEVELS, description = "2.5: operational restrictions.")
  Robustness m1b = Robustness.NONE;

  @Option(names = "--m1c", paramLabel = LEVELS, description = "2.5: ground observation.")
  Robustness m1c = Robustness.NONE;

  @Option(names = "--m1", paramLabel = LEVELS, description = "2.0: strategic mitigation.")
  Robustness m1 = Robustness.NONE;

  @Option(names = "--m2", paramLabel = LEVELS, description = "Less effect of the impact.")
  Robustness m2 = Robustness.NONE;

  @Option(
      names = "--m3",
      paramLabel = LEVELS,
      description = "2.0: an emergency response plan. With none, the class rises.")
  Robustness m3 = Robustness.NONE;

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Override
  public Integer call() {
    SoraVersion version =
        Stream.of(SoraVersion.values())
            .filter(each -> each.label().equals(edition))
            .findFirst()
            .orElseThrow(() -> wrongCall("--sora-version is 2.5 or 2.0"));
    double energy = requireNonNullElse(energyJ, massKg * speedMs * speedMs / 2);
    double density = requireNonNullElse(peoplePerKm2, 0.0);
    if (!DoubleStream.of(sizeM, speedMs, massKg, energy)
            .allMatch(value -> value > 0 && Double.isFinite(value))
        || !(density >= 0 && Double.isFinite(density))) {
      throw wrongCall("size, speed, mass and energy must be above 0, and the density 0 or more");
    }
    Footprint footprint = footprint(version);
    Sora.Operation operation =
        new Sora.Operation(
            version,
            sizeM,
            speedMs,
            massKg,
            energy,
            ground(version),
            density,
            inSight,
            air(footprint),
            Map.of(
                Mitigation.M1A,
                m1a,
                Mitigation.M1B,
                m1b,
                Mitigation.M1C,
                m1c,
                Mitigation.M1,
                m1,
                Mitigation.M2,
                m2,
                Mitigation.M3,
                m3));
    String refusal = Sora.refusal(operation);
    if (refusal != null) {
      throw wrongCall(refusal);
    }
    new SoraAnswer(operation, footprint, surroundings(version), airfields(operation.airRisk()))
        .print(format, out());
    return 0;
  }

  private @Nullable Footprint footprint(SoraVersion version) {
    if (airframe == null) {
      return null;
    }
    if (version == SoraVersion.V2_0) {
      throw wrongCall("--airframe is for SORA 2.5");
    }
    if (heightFt == null || !(heightFt > 0 && heightFt <= HIGHEST_FT)) {
      throw wrongCall("--airframe needs --height-ft, above 0 and up to 100000");
    }
    return new Footprint(airframe, speedMs, heightFt * Units.METRES_PER_FOOT, sizeM);
  }

  private Containment.Surroundings surroundings(SoraVersion version) {
    if (version == SoraVersion.V2_0 && (adjacentPerKm2 != null || assembly != null || sheltered)) {
      throw wrongCall("the adjacent area is for SORA 2.5");
    }
    if (!Stream.of(adjacentPerKm2, assembly)
        .allMatch(value -> value == null || (value >= 0 && Double.isFinite(value)))) {
      throw wrongCall("the adjacent area's density and assembly must be 0 or more");
    }
    if (assembly != null && adjacentPerKm2 == null) {
      throw wrongCall("--adjacent-assembly needs --adjacent-people-per-km2");
    }
    return new Containment.Surroundings(
        adjacentPerKm2, requireNonNullElse(assembly, 0.0), sheltered);
  }

  private Sora.Ground ground(SoraVersion version) {
    if ((ground == null) == (peoplePerKm2 == null)) {
      throw wrongCall("give either --people-per-km2 or --ground");
    }
    List<Sora.Ground> kinds =
        version == SoraVersion.V2_0
            ? List.of(
                Sora.Ground.CONTROLLED,
                Sora.Ground.SPARSE,
                Sora.Ground.POPULATED,
                Sora.Ground.GATHERING)
            : List.of(Sora.Ground.CONTROLLED, Sora.Ground.GATHERING);
    return ground == null ? Sora.Ground.OPEN : choice("--ground", ground, kinds);
  }

  /** The class is that of the whole operational volume (S.4.4.3). */
  private AirRisk air(@Nullable Footprint footprint) {
    if (airRisk != null && airspace == null) {
      return airRisk;
    }
    if (airRisk != null || airspace == null) {
      throw wrongCall("give either --air-risk or --airspace");
    }
    AirRisk.Airspace kind = choice("--airspace", airspace, List.of(AirRisk.Airspace.values()));
    if (heightFt == null ? kind.risk(true) != kind.risk(false) : !(heightFt >= 0)) {
      throw wrongCall("--airspace " + airspace + " needs --height-ft, of 0 or more");
    }
    return kind.risk(
        (footprint != null
                ? footprint.contingencyHeightM() / Units.METRES_PER_FOOT
                : requireNonNullElse(heightFt, 0.0))
            > 500);
  }

  /** The step that says which airfield is near. Null if no place is given. */
  private @Nullable String airfields(AirRisk given) {
    if (confirmation != null && (corners.isEmpty() || confirmation.isBlank())) {
      throw wrongCall("--confirm-air-risk needs --at, and a reason");
    }
    if (corners.isEmpty()) {
      return null;
    }
    List<GeoPoint> path = corners.stream().map(this::place).toList();
    List<Vicinity> near = Vicinity.inTableAlong(path);
    String source = ", by " + Airfields.credit();
    if (near.isEmpty()) {
      return "Airfields: none within 5 km, and no heliport within 2 km" + source;
    }
    String where = near.get(0).whereIs(path);
    if (given.fitsAnAirfield()) {
      return "Airfields: "
          + where
          + (given == AirRisk.C ? ", so the class is d if the airspace is controlled" : "")
          + source;
    }
    if (confirmation == null) {
      throw wrongCall(
          "air risk class "
              + given.label()
              + " is too low: the flight is "
              + where
              + ", where "
              + AirRisk.AT_AN_AIRFIELD
              + ". If it is right, give the reason with --confirm-air-risk");
    }
    return "Airfields: "
        + where
        + source
        + ". Class "
        + given.label()
        + " is confirmed: "
        + Terminal.safe(confirmation.strip());
  }

  private GeoPoint place(String text) {
    Matcher parts = PLACE.matcher(text);
    GeoPoint place =
        parts.matches()
            ? new GeoPoint(Double.parseDouble(parts.group(1)), Double.parseDouble(parts.group(2)))
            : null;
    if (place == null || Math.abs(place.lat()) > 90 || Math.abs(place.lon()) > 180) {
      throw wrongCall("--at is a latitude and a longitude in degrees, like 51.153,-0.15");
    }
    return place;
  }

  private <T extends Enum<T>> T choice(String option, String given, List<T> choices) {
    return choices.stream()
        .filter(each -> word(each).equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () ->
                wrongCall(
                    option
                        + ": "
                        + Spelling.hint(given, choices.stream().map(SoraCommand::word).toList())));
  }

  private static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
