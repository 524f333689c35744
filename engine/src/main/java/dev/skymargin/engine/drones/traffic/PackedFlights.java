package dev.skymargin.engine.drones.traffic;

import static dev.skymargin.engine.drones.traffic.LowFlight.FIELDS;
import static dev.skymargin.engine.drones.traffic.LowFlight.LEVELS;

import dev.skymargin.engine.drones.traffic.LowFlight.Aircraft;
import dev.skymargin.engine.drones.traffic.LowFlight.Kind;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The stored form of an hour's low flights. Its numbers are differences, and so are small: most
 * flights follow an earlier one onto a runway, and any other has each corner from the one before.
 */
final class PackedFlights {
  /** So far back, the number of the flight that one follows takes a single byte. */
  private static final int MOST_BACK = 63;

  /** The mean difference, in steps and ticks, up to which following another saves room. */
  private static final int MOST_APART = 200;

  private PackedFlights() {}

  static Packer pack(List<LowFlight> flights) {
    Map<Kind, Integer> kinds = new LinkedHashMap<>();
    flights.forEach(flight -> kinds.putIfAbsent(flight.kind, kinds.size()));
    Packer out = new Packer().small(kinds.size());
    int survey = 0;
    for (Kind kind : kinds.keySet()) {
      out.small((long) kind.survey() - survey).text(kind.category()).text(kind.type());
      survey = kind.survey();
    }
    for (int n = 0; n < flights.size(); n++) {
      LowFlight flight = flights.get(n);
      out.small(flight.endTick - (n == 0 ? 0 : flights.get(n - 1).endTick));
      out.small(kinds.getOrDefault(flight.kind, 0)).small(flight.aircraft.address());
      if (flight.aircraft.name() != null) {
        out.text(flight.aircraft.name());
      }
      int back = mostAlike(flights, n);
      if (back > 0) {
        packAfter(flights.get(n - back).corners, flight.corners, out.small(-back));
      } else {
        packAlone(flight.corners, out.small(flight.corners()));
      }
    }
    return out;
  }

  static List<LowFlight> unpack(Unpacker in) {
    Kind[] kinds = new Kind[(int) in.small()];
    int survey = 0;
    for (int i = 0; i < kinds.length; i++) {
      survey += (int) in.small();
      kinds[i] = new Kind(survey, in.optionalText(), in.optionalText());
    }
    List<LowFlight> flights = new ArrayList<>();
    for (long tick = 0; in.hasMore(); ) {
      tick += in.small();
      Kind kind = kinds[(int) in.small()];
      int address = (int) in.small();
      Aircraft aircraft = new Aircraft(address, address == LowFlight.NO_ADDRESS ? in.text() : null);
      int count = (int) in.small();
      int[] corners =
          count < 0
              ? unpackAfter(flights.get(flights.size() + count).corners, in)
              : unpackAlone(count, in);
      flights.add(new LowFlight(aircraft, kind, tick, corners));
    }
    return flights;
  }

  /** How many flights back it is, or 0 if none has legs of the same levels nearby. */
  private static int mostAlike(List<LowFlight> flights, int n) {
    int[] own = flights.get(n).corners;
    long least = (long) MOST_APART * own.length;
    int best = 0;
    for (int back = 1; back <= Math.min(n, MOST_BACK); back++) {
      int[] other = flights.get(n - back).corners;
      long apart = other.length == own.length ? 0 : least;
      for (int i = 0; i < own.length && apart < least; i++) {
        apart += i % FIELDS == 0 && own[i] != other[i] ? least : Math.abs((long) own[i] - other[i]);
      }
      if (apart < least) {
        least = apart;
        best = back;
      }
    }
    return best;
  }

  /** The levels are the other's, and the first corner has no leg. */
  private static void packAfter(int[] other, int[] own, Packer out) {
    for (int i = 2; i < own.length; i++) {
      if (i % FIELDS != 0) {
        out.small((long) own[i] - other[i]);
      }
    }
  }

  private static int[] unpackAfter(int[] other, Unpacker in) {
    int[] own = other.clone();
    for (int i = 2; i < own.length; i++) {
      own[i] += i % FIELDS == 0 ? 0 : (int) in.small();
    }
    return own;
  }

  private static void packAlone(int[] corners, Packer out) {
    out.small(corners[2]).small(corners[3]);
    for (int i = FIELDS; i < corners.length; i += FIELDS) {
      out.small((long) corners[i + 1] * LEVELS + corners[i]);
      out.small((long) corners[i + 2] - corners[i + 2 - FIELDS]);
      out.small((long) corners[i + 3] - corners[i + 3 - FIELDS]);
    }
  }

  private static int[] unpackAlone(int count, Unpacker in) {
    int[] corners = new int[FIELDS * count];
    corners[2] = (int) in.small();
    corners[3] = (int) in.small();
    for (int i = FIELDS; i < corners.length; i += FIELDS) {
      int leg = (int) in.small();
      corners[i] = leg % LEVELS;
      corners[i + 1] = leg / LEVELS;
      corners[i + 2] = corners[i + 2 - FIELDS] + (int) in.small();
      corners[i + 3] = corners[i + 3 - FIELDS] + (int) in.small();
    }
    return corners;
  }
}
