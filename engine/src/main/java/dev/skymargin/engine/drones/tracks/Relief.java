package dev.skymargin.engine.drones.tracks;

import dev.skymargin.engine.drones.site.Ground;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Squares;
import dev.skymargin.models.geo.Terrain;
import dev.skymargin.models.geo.Units;
import java.util.Arrays;

/**
 * The lowest and the highest ground in coarse squares. A whole terrain is too large for a site's
 * listing, so the tracker only finds what may be low, and the monitor decides.
 */
final class Relief {
  private static final double FINEST_M = 2000;
  private static final int MOST_SQUARES = 20_000;
  private static final Squares NONE = new Squares(0, 0, 1, 1, 0, 0);

  private final double levelFt;
  private final Squares squares;
  private final int[] lowestFt;
  private final int[] highestFt;

  private Relief(double levelFt, Squares squares) {
    this.levelFt = levelFt;
    this.squares = squares;
    lowestFt = new int[squares.rows() * squares.columns()];
    highestFt = new int[lowestFt.length];
  }

  static Relief level(double levelFt) {
    return new Relief(levelFt, NONE);
  }

  static Relief of(Ground ground) {
    Terrain terrain = ground.terrain();
    if (terrain == null) {
      return level(ground.levelFt());
    }
    Squares fine = terrain.squares();
    GeoPoint far = fine.place(fine.rows(), fine.columns());
    Squares coarse =
        Squares.over(
            fine.south(),
            far.lat(),
            fine.west(),
            far.lon(),
            Math.max(FINEST_M, fine.sideM()),
            MOST_SQUARES);
    Relief relief = new Relief(ground.levelFt(), coarse);
    Arrays.fill(relief.lowestFt, Short.MAX_VALUE);
    Arrays.fill(relief.highestFt, Short.MIN_VALUE);
    for (int row = 0; row < fine.rows(); row++) {
      // A square counts in all that it touches.
      int below = (int) (row * fine.heightDeg() / coarse.heightDeg());
      int above =
          Math.min(coarse.rows() - 1, (int) ((row + 1) * fine.heightDeg() / coarse.heightDeg()));
      for (int column = 0; column < fine.columns(); column++) {
        double heightM = terrain.heightM(row, column);
        int feet =
            (int) (Double.isNaN(heightM) ? ground.levelFt() : heightM / Units.METRES_PER_FOOT);
        int left = (int) (column * fine.widthDeg() / coarse.widthDeg());
        int right =
            Math.min(
                coarse.columns() - 1, (int) ((column + 1) * fine.widthDeg() / coarse.widthDeg()));
        relief.widen(below * coarse.columns() + left, feet);
        relief.widen(below * coarse.columns() + right, feet);
        relief.widen(above * coarse.columns() + left, feet);
        relief.widen(above * coarse.columns() + right, feet);
      }
    }
    return relief;
  }

  static Relief unpack(double levelFt, Unpacker in) {
    Relief relief =
        new Relief(
            levelFt,
            new Squares(
                in.real(), in.real(), in.real(), in.real(), (int) in.small(), (int) in.small()));
    for (int i = 0; i < relief.lowestFt.length; i++) {
      relief.lowestFt[i] = (int) in.small();
      relief.highestFt[i] = (int) in.small();
    }
    return relief;
  }

  Packer packInto(Packer out) {
    out.real(squares.south())
        .real(squares.west())
        .real(squares.heightDeg())
        .real(squares.widthDeg());
    out.small(squares.rows()).small(squares.columns());
    for (int i = 0; i < lowestFt.length; i++) {
      out.small(lowestFt[i]).small(highestFt[i]);
    }
    return out;
  }

  double levelFt() {
    return levelFt;
  }

  double lowestFt(GeoPoint place) {
    int square = at(place);
    return square < 0 ? levelFt : lowestFt[square];
  }

  double highestFt(GeoPoint place) {
    int square = at(place);
    return square < 0 ? levelFt : highestFt[square];
  }

  /** With the squares around it, over which the step to the next position may lead. */
  double highestNearFt(GeoPoint place) {
    int square = at(place);
    if (square < 0) {
      return levelFt;
    }
    int row = square / squares.columns();
    int column = square % squares.columns();
    int feet = Short.MIN_VALUE;
    for (int i = Math.max(0, row - 1); i <= Math.min(squares.rows() - 1, row + 1); i++) {
      for (int j = Math.max(0, column - 1); j <= Math.min(squares.columns() - 1, column + 1); j++) {
        feet = Math.max(feet, highestFt[i * squares.columns() + j]);
      }
    }
    return feet;
  }

  private int at(GeoPoint place) {
    return lowestFt.length == 0 ? -1 : squares.at(place.lat(), place.lon());
  }

  private void widen(int square, int feet) {
    lowestFt[square] = Math.min(lowestFt[square], feet);
    highestFt[square] = Math.max(highestFt[square], feet);
  }
}
