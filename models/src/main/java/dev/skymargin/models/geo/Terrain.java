package dev.skymargin.models.geo;

/** The height of the ground above sea level, to the metre, at the middle of each square. */
public final class Terrain {
  public static final short NO_DATA = Short.MIN_VALUE;

  private final Squares squares;
  private final short[] heightsM;

  /** It keeps the array, which nobody may change afterwards. */
  public Terrain(Squares squares, short[] heightsM) {
    this.squares = squares;
    this.heightsM = heightsM;
  }

  public Squares squares() {
    return squares;
  }

  /** NaN where there is no data. */
  public double heightM(int row, int column) {
    boolean on = row >= 0 && row < squares.rows() && column >= 0 && column < squares.columns();
    short heightM = on ? heightsM[row * squares.columns() + column] : NO_DATA;
    return heightM == NO_DATA ? Double.NaN : heightM;
  }

  /**
   * On the slope between the four nearest middles. NaN where the place's own square has no data.
   */
  public double heightAtM(double lat, double lon) {
    double row = squares.row(lat);
    double column = squares.column(lon);
    double ownM = heightM((int) StrictMath.floor(row), (int) StrictMath.floor(column));
    int below = (int) StrictMath.floor(row - 0.5);
    int left = (int) StrictMath.floor(column - 0.5);
    double up = row - 0.5 - below;
    double right = column - 0.5 - left;
    double slopeM =
        (1 - up) * ((1 - right) * heightM(below, left) + right * heightM(below, left + 1))
            + up * ((1 - right) * heightM(below + 1, left) + right * heightM(below + 1, left + 1));
    return Double.isNaN(slopeM) ? ownM : slopeM;
  }
}
