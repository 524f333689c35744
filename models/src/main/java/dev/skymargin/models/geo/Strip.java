package dev.skymargin.models.geo;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** All that lies within some distance of a path, in a plane. Immutable. */
public final class Strip {
  /** The area is summed over lines this many to the distance, and so is right to about 0.1%. */
  private static final int LINES_A_WIDTH = 50;

  private static final int MOST_LINES = 200_000;

  /** A part of a line, as shares of the way from its start to its end. */
  public record Part(double from, double to) {}

  private final List<Spot> path;
  private final double widthM;

  /** {@code widthM} is to each side. A path of one place gives a disc. */
  public Strip(List<Spot> path, double widthM) {
    this.path = path.size() == 1 ? List.of(path.get(0), path.get(0)) : List.copyOf(path);
    this.widthM = widthM;
  }

  public List<Spot> path() {
    return path;
  }

  public double lengthM() {
    double lengthM = 0;
    for (int i = 1; i < path.size(); i++) {
      lengthM += path.get(i).minus(path.get(i - 1)).lengthM();
    }
    return lengthM;
  }

  /** The parts of a straight line that are inside, in order. One that stands still is in or out. */
  public List<Part> clip(Spot start, Spot end) {
    List<Part> parts = List.of();
    for (int i = 1; i < path.size(); i++) {
      Spot one = path.get(i - 1);
      Spot other = path.get(i);
      if (overlap(one.eastM(), other.eastM(), start.eastM(), end.eastM())
          && overlap(one.northM(), other.northM(), start.northM(), end.northM())) {
        Part part = beside(one, other, start, end);
        if (part.from < part.to) {
          parts = parts.isEmpty() ? new ArrayList<>(2) : parts;
          parts.add(part);
        }
      }
    }
    return parts.size() < 2 ? parts : joined(parts);
  }

  /** Ground that the path passes twice counts once. */
  public double areaM2() {
    double spacingM = StrictMath.max(widthM / LINES_A_WIDTH, lengthM() / MOST_LINES);
    double westM = path.stream().mapToDouble(Spot::eastM).min().orElseThrow() - widthM;
    double eastM = path.stream().mapToDouble(Spot::eastM).max().orElseThrow() + widthM;
    double southM = path.stream().mapToDouble(Spot::northM).min().orElseThrow() - widthM;
    SortedMap<Integer, List<Part>> lines = new TreeMap<>();
    for (int i = 1; i < path.size(); i++) {
      Spot one = path.get(i - 1);
      Spot other = path.get(i);
      double lowM = StrictMath.min(one.northM(), other.northM()) - widthM - southM;
      double highM = StrictMath.max(one.northM(), other.northM()) + widthM - southM;
      for (int line = (int) (lowM / spacingM); line * spacingM < highM; line++) {
        double northM = southM + (line + 0.5) * spacingM;
        Part part = beside(one, other, new Spot(westM, northM), new Spot(eastM, northM));
        if (part.from < part.to) {
          lines.computeIfAbsent(line, first -> new ArrayList<>(2)).add(part);
        }
      }
    }
    double shares = 0;
    for (List<Part> line : lines.values()) {
      for (Part part : joined(line)) {
        shares += part.to - part.from;
      }
    }
    return shares * (eastM - westM) * spacingM;
  }

  /** The strips around so many pieces of the path, of equal length and in its order. */
  public List<Strip> stretches(int count) {
    double eachM = lengthM() / count;
    List<Strip> stretches = new ArrayList<>();
    List<Spot> piece = new ArrayList<>(List.of(path.get(0)));
    double doneM = 0;
    for (int i = 1; i < path.size(); i++) {
      double legM = path.get(i).minus(path.get(i - 1)).lengthM();
      while (stretches.size() < count - 1 && (stretches.size() + 1) * eachM < doneM + legM) {
        Spot cut =
            path.get(i - 1).towards(path.get(i), ((stretches.size() + 1) * eachM - doneM) / legM);
        piece.add(cut);
        stretches.add(new Strip(piece, widthM));
        piece = new ArrayList<>(List.of(cut));
      }
      piece.add(path.get(i));
      doneM += legM;
    }
    stretches.add(new Strip(piece, widthM));
    return stretches;
  }

  /** From the path itself to a straight line. */
  public double distanceM(Spot start, Spot end) {
    double leastM = Double.POSITIVE_INFINITY;
    for (int i = 1; i < path.size(); i++) {
      Spot one = path.get(i - 1);
      Spot other = path.get(i);
      if (parts(one, other, start, end) && parts(start, end, one, other)) {
        return 0;
      }
      leastM =
          StrictMath.min(leastM, StrictMath.min(away(start, one, other), away(end, one, other)));
      leastM =
          StrictMath.min(leastM, StrictMath.min(away(one, start, end), away(other, start, end)));
    }
    return leastM;
  }

  /** Whether the line through two places has two others on different sides. */
  private static boolean parts(Spot from, Spot to, Spot one, Spot other) {
    return one.minus(from).across(to.minus(from)) * other.minus(from).across(to.minus(from)) < 0;
  }

  private static double away(Spot place, Spot from, Spot to) {
    Spot leg = to.minus(from);
    double share = leg.along(leg) == 0 ? 0 : place.minus(from).along(leg) / leg.along(leg);
    return place.minus(from.towards(to, StrictMath.max(0, StrictMath.min(1, share)))).lengthM();
  }

  private boolean overlap(double one, double other, double start, double end) {
    return Math.min(one, other) - widthM <= Math.max(start, end)
        && Math.max(one, other) + widthM >= Math.min(start, end);
  }

  /**
   * The ground beside one leg is two discs and a rectangle. It is convex, so a line has one part.
   */
  private Part beside(Spot one, Spot other, Spot start, Spot end) {
    Spot step = end.minus(start);
    Part part = hull(inDisc(start.minus(one), step), inDisc(start.minus(other), step));
    Spot leg = other.minus(one);
    if (leg.lengthM() > 0) {
      Spot unit = leg.unit();
      Part along = between(start.minus(one).along(unit), step.along(unit), 0, leg.lengthM());
      Part across = between(start.minus(one).across(unit), step.across(unit), -widthM, widthM);
      part = hull(part, new Part(Math.max(along.from, across.from), Math.min(along.to, across.to)));
    }
    return new Part(Math.max(0, part.from), Math.min(1, part.to));
  }

  private Part inDisc(Spot start, Spot step) {
    double squared = step.along(step);
    if (squared == 0) {
      return new Part(0, start.lengthM() <= widthM ? 1 : 0);
    }
    double nearest = -start.along(step) / squared;
    double room = nearest * nearest - (start.along(start) - widthM * widthM) / squared;
    double half = room > 0 ? StrictMath.sqrt(room) : 0;
    return new Part(nearest - half, nearest + half);
  }

  private static Part between(double start, double step, double least, double most) {
    if (step == 0) {
      return new Part(0, start >= least && start <= most ? 1 : 0);
    }
    double one = (least - start) / step;
    double other = (most - start) / step;
    return new Part(Math.min(one, other), Math.max(one, other));
  }

  private static Part hull(Part one, Part other) {
    if (one.from >= one.to || other.from >= other.to) {
      return one.from < one.to ? one : other;
    }
    return new Part(Math.min(one.from, other.from), Math.max(one.to, other.to));
  }

  private static List<Part> joined(List<Part> parts) {
    parts.sort(Comparator.comparingDouble(Part::from));
    List<Part> joined = new ArrayList<>();
    for (Part part : parts) {
      int last = joined.size() - 1;
      if (last >= 0 && part.from <= joined.get(last).to) {
        joined.set(last, hull(joined.get(last), part));
      } else {
        joined.add(part);
      }
    }
    return joined;
  }
}
