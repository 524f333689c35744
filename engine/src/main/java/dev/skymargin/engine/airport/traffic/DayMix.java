package dev.skymargin.engine.airport.traffic;

import dev.skymargin.engine.airport.figures.DoubtedMix;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An airport's modelled traffic of one day, or of several: by flow, and by runway and class. */
final class DayMix {
  /** The modelled classes, and last the unknown one. */
  static final List<@Nullable AircraftClass> CLASSES =
      Stream.concat(
              Stream.of(AircraftClass.values()).filter(AircraftClass::isModelled),
              Stream.of((AircraftClass) null))
          .toList();

  /**
   * Amounts are whole numbers of these parts, so that a count can be taken out again with no drift.
   */
  private static final double PARTS = 1000;

  private final List<String> ends;

  /** By end and phase. After the last end come the movements that name none. */
  private final double[] byFlow;

  /** By runway and class, in the same way. */
  private final double[] byClass;

  private final double[] areasM2;

  DayMix(List<String> ends) {
    this.ends = ends;
    byFlow = new double[2 * (ends.size() + 1)];
    byClass = new double[CLASSES.size() * (ends.size() / 2 + 1)];
    areasM2 = new double[byClass.length];
  }

  /** Adds the part of some movements that lies between two shares of their period. */
  void add(TrafficGroup one, long movements, double fromShare, double toShare) {
    int end = endOf(one.end());
    int slot = end / 2 * CLASSES.size() + CLASSES.indexOf(one.aircraftClass());
    DoubleUnaryOperator part =
        whole ->
            StrictMath.rint(PARTS * whole * toShare) - StrictMath.rint(PARTS * whole * fromShare);
    byFlow[2 * end + (one.phase() == Phase.TAKEOFF ? 0 : 1)] +=
        part.applyAsDouble((double) movements);
    byClass[slot] += part.applyAsDouble((double) movements);
    areasM2[slot] +=
        part.applyAsDouble((double) movements * StrictMath.rint(DoubtedMix.areaM2(one)));
  }

  void add(DayMix other, double factor) {
    for (int i = 0; i < byFlow.length; i++) {
      byFlow[i] += factor * other.byFlow[i];
    }
    for (int i = 0; i < byClass.length; i++) {
      byClass[i] += factor * other.byClass[i];
      areasM2[i] += factor * other.areasM2[i];
    }
  }

  /** The site's. The one after the last stands for no runway. */
  int runways() {
    return ends.size() / 2;
  }

  double on(int runway) {
    double parts = 0;
    for (int flow = 4 * runway; flow < Math.min(4 * runway + 4, byFlow.length); flow++) {
      parts += byFlow[flow];
    }
    return parts / PARTS;
  }

  /** The movements that name a runway. */
  double named() {
    return sum(runway -> runway < runways() ? on(runway) : 0);
  }

  /** {@code aircraft} is a place in {@link #CLASSES}. */
  double of(int runway, int aircraft) {
    return byClass[runway * CLASSES.size() + aircraft] / PARTS;
  }

  /** The sum over those movements. */
  double areaM2(int runway, int aircraft) {
    return areasM2[runway * CLASSES.size() + aircraft] / PARTS;
  }

  /** Over the runways, and none. */
  double sum(IntToDoubleFunction ofRunway) {
    double sum = 0;
    for (int runway = 0; runway <= runways(); runway++) {
      sum += ofRunway.applyAsDouble(runway);
    }
    return sum;
  }

  /** Movements of one class and mean area, shared among a runway's flows as this traffic is. */
  List<TrafficGroup> spread(int runway, int aircraft, double movements, double meanM2) {
    List<TrafficGroup> groups = new ArrayList<>();
    for (int flow = 4 * runway; flow < Math.min(4 * runway + 4, byFlow.length); flow++) {
      if (byFlow[flow] > 0 && movements != 0) {
        groups.add(
            new TrafficGroup(
                flow / 2 < ends.size() ? ends.get(flow / 2) : null,
                flow % 2 == 0 ? Phase.TAKEOFF : Phase.LANDING,
                CLASSES.get(aircraft),
                movements * byFlow[flow] / PARTS / on(runway),
                meanM2 > 0 ? meanM2 : null));
      }
    }
    return groups;
  }

  /** By the names of ends and classes, so that it outlives an edit of the site. */
  Packer pack() {
    Packer out = new Packer();
    for (int i = 0; i < byFlow.length; i++) {
      if (byFlow[i] != 0) {
        out.flag(true).text(nameOf(i / 2)).whole(i % 2).whole((long) byFlow[i]);
      }
    }
    for (int i = 0; i < byClass.length; i++) {
      AircraftClass aircraftClass = CLASSES.get(i % CLASSES.size());
      if (byClass[i] != 0 || areasM2[i] != 0) {
        out.flag(false)
            .text(nameOf(i / CLASSES.size() * 2))
            .text(aircraftClass == null ? "" : aircraftClass.label())
            .whole((long) byClass[i])
            .whole((long) areasM2[i]);
      }
    }
    return out;
  }

  static DayMix unpack(Unpacker in, Airport airport, List<String> ends) {
    DayMix mix = new DayMix(ends);
    while (in.hasMore()) {
      boolean ofFlow = in.flag();
      int end = mix.endOf(airport.endsByName().get(RunwayNames.normal(in.text())));
      if (ofFlow) {
        int flow = 2 * end + (int) in.whole();
        mix.byFlow[flow] += (double) in.whole();
      } else {
        int slot =
            end / 2 * CLASSES.size()
                + CLASSES.indexOf(AircraftClass.labelled(in.text()).orElse(null));
        mix.byClass[slot] += (double) in.whole();
        mix.areasM2[slot] += (double) in.whole();
      }
    }
    return mix;
  }

  private int endOf(@Nullable String name) {
    int end = name == null ? -1 : ends.indexOf(name);
    return end < 0 ? ends.size() : end;
  }

  private String nameOf(int end) {
    return end < ends.size() ? ends.get(end) : "";
  }
}
