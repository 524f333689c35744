package dev.skymargin.benchmarks;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Simulated inputs, each of which is heavy in one way. */
enum HeavyInput {
  GRID("cells of an airport's grid", 196_000),
  REPORTS("position reports at one time and level", 16_000),
  ROUTES("routes over 196,000 cells", 20),
  DRONE_MAP("cells of a drone map, 30 m apart", 90_000);

  final String unit;
  final int usualSize;

  HeavyInput(String unit, int usualSize) {
    this.unit = unit;
    this.usualSize = usualSize;
  }

  /** Gives the site file, and then its traffic. */
  List<Path> write(Path parent, String id, int size) throws IOException {
    Path folder = Files.createDirectories(parent.resolve(id));
    Path traffic = folder.resolve("traffic.csv");
    String yaml =
        switch (this) {
          case GRID, ROUTES -> {
            // It spans 44 km, whatever its size.
            int cells = this == GRID ? size : GRID.usualSize;
            writeGrid(folder, cells, 0.4 / Math.sqrt(cells), 3);
            Simulated.writeLog(traffic, 2000, 300);
            yield Simulated.yaml("airport", id)
                + "population: people.asc\n"
                + (this == ROUTES ? routes(size) : "");
          }
          case REPORTS -> {
            writeReports(traffic, id, size);
            yield Simulated.yaml("corridor", id);
          }
          case DRONE_MAP -> {
            writeGrid(folder, size, 0.00027, 40);
            Files.writeString(traffic, "time,category,count\n" + Simulated.START + ",glider,900\n");
            yield Simulated.yaml("drone-region", id)
                + "groundRisk: {population: people.asc, heightM: 100}\n";
          }
        };
    return List.of(
        Files.writeString(folder.resolve("site.yaml"), yaml + "clock: events\n"), traffic);
  }

  /** Noise about the airport, in which few cells are alike and none stands out. */
  private static void writeGrid(Path folder, int cells, double cellDeg, double mostPeople)
      throws IOException {
    int side = (int) Math.round(Math.sqrt(cells));
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(folder.resolve("people.asc"))) {
      out.write(
          Benchmarks.format(
              "ncols %d\nnrows %d\nxllcorner %.7f\nyllcorner %.7f\ncellsize %.9f\n",
              side, side, 103.99 - side * cellDeg / 2, 1.355 - side * cellDeg / 2, cellDeg));
      for (int i = 0; i < side * side; i++) {
        out.write((1 + random.nextInt((int) (100 * mostPeople))) / 100.0 + " ");
      }
    }
  }

  /** Departures that fan out from one runway. */
  private static String routes(int count) {
    StringBuilder yaml = new StringBuilder("routes:\n");
    for (int i = 0; i < count; i++) {
      double bearing = Math.toRadians(-60 + 160.0 * i / count);
      yaml.append(
          Benchmarks.format(
              "  - {name: r%d, runway: 02L, operation: takeoff, share: %.6f, path: [[1.399,"
                  + " 103.999], [%.5f, %.5f]]}\n",
              i,
              0.999 / count,
              1.399 + 0.1 * Math.cos(bearing),
              103.999 + 0.1 * Math.sin(bearing)));
    }
    return yaml.toString();
  }

  private static void writeReports(Path file, String id, int count) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,callsign,fix,level,type,speed,next\n");
      for (int i = 0; i < count; i++) {
        String route = id + (i % 2 == 0 ? "A" : "B");
        out.write(
            Benchmarks.format(
                "%s,F%d,%sG,350,B763,%.1f,%sE\n",
                Simulated.START, i, route, random.nextDouble(420, 520), route));
      }
    }
  }
}
