package dev.skymargin.engine.maps;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteException;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The polygons of a KML document. Pins, open paths, overlays and heights are left out. */
final class Kml {
  private static final int MOST_DEPTH = 100;
  private static final Set<String> FEATURES =
      Set.of(
          "Document",
          "Folder",
          "Placemark",
          "NetworkLink",
          "GroundOverlay",
          "PhotoOverlay",
          "ScreenOverlay",
          "Tour");

  /**
   * @param shown as a GeoJSON MultiPolygon
   * @param hidden the same, of those that are switched off
   * @param hasLinks whether it shows a layer that is not in it
   */
  record Drawing(JsonNode shown, JsonNode hidden, boolean hasLinks) {}

  /** A placemark, a folder or the like. It is shown only if all around it are. */
  private static final class Feature {
    private final String element;
    private final List<Feature> around;
    private boolean switchedOff;

    Feature(String element, List<Feature> around) {
      this.element = element;
      this.around = around;
    }

    boolean isShown() {
      return !switchedOff && around.stream().noneMatch(each -> each.switchedOff);
    }
  }

  private record Shape(Feature of, ArrayNode rings) {}

  private final boolean asDrawn;
  private final Deque<Feature> open = new ArrayDeque<>(List.of(new Feature("kml", List.of())));
  private final List<Shape> polygons = new ArrayList<>();
  private final List<Shape> closedPaths = new ArrayList<>();
  private final List<Feature> links = new ArrayList<>();
  private ArrayNode rings = JsonNodeFactory.instance.arrayNode();
  private String within = "";

  private Kml(boolean asDrawn) {
    this.asDrawn = asDrawn;
  }

  /** Unless {@code asDrawn}, it takes all coordinates that it finds, as older rules do. */
  static Drawing read(Setting file, String text, boolean asDrawn) {
    Kml kml = new Kml(asDrawn);
    try {
      XMLStreamReader xml = factory().createXMLStreamReader(new StringReader(text.strip()));
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == XMLStreamReader.START_ELEMENT) {
          kml.start(xml);
        } else if (event == XMLStreamReader.END_ELEMENT && asDrawn) {
          kml.end(xml.getLocalName());
        }
      }
    } catch (XMLStreamException | RuntimeException e) {
      throw damaged(file);
    }
    // Beside a polygon, a closed path is more likely a flight than an area.
    List<Shape> shapes = kml.polygons.isEmpty() ? kml.closedPaths : kml.polygons;
    return new Drawing(
        json(shapes, true), json(shapes, false), kml.links.stream().anyMatch(Feature::isShown));
  }

  private void start(XMLStreamReader xml) throws XMLStreamException {
    String element = xml.getLocalName();
    if (asDrawn && FEATURES.contains(element)) {
      if (open.size() > MOST_DEPTH) {
        throw new XMLStreamException("too deep");
      }
      open.push(new Feature(element, List.copyOf(open)));
    }
    Feature feature = open.element();
    switch (element) {
      case "Polygon" -> {
        rings = JsonNodeFactory.instance.arrayNode();
        polygons.add(new Shape(feature, rings));
      }
      case "Placemark", "Point", "LineString", "outerBoundaryIs", "innerBoundaryIs" ->
          within = element;
      case "visibility" ->
          feature.switchedOff = asDrawn && xml.getElementText().strip().matches("0|false");
      case "NetworkLink" -> {
        if (asDrawn) {
          links.add(feature);
        }
      }
      case "coordinates" -> {
        if (!feature.element.endsWith("Overlay")) {
          add(ring(xml.getElementText()), feature);
        }
      }
      default -> {}
    }
  }

  private void end(String element) {
    if (FEATURES.contains(element)) {
      open.pop();
    } else if (element.endsWith("BoundaryIs")) {
      within = "";
    }
  }

  private void add(ArrayNode ring, Feature feature) {
    if (within.equals("outerBoundaryIs")) {
      rings.insert(0, ring);
    } else if (within.equals("innerBoundaryIs")) {
      rings.add(ring);
    } else if (ring.size() > 3 && ring.get(0).equals(ring.get(ring.size() - 1))) {
      closedPaths.add(new Shape(feature, JsonNodeFactory.instance.arrayNode().add(ring)));
    }
  }

  private static JsonNode json(List<Shape> shapes, boolean shown) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", "MultiPolygon");
    ArrayNode polygons = json.putArray("coordinates");
    shapes.stream()
        .filter(each -> each.of.isShown() == shown)
        .forEach(each -> polygons.add(each.rings));
    return json;
  }

  private static ArrayNode ring(String coordinates) {
    ArrayNode ring = JsonNodeFactory.instance.arrayNode();
    String tight = coordinates.replaceAll("\\s+", " ").replace(", ", ",").replace(" ,", ",");
    for (StringTokenizer corners = new StringTokenizer(tight); corners.hasMoreTokens(); ) {
      ArrayNode corner = ring.addArray();
      Stream.of(corners.nextToken().split(",", -1))
          .limit(2)
          .map(Double::valueOf)
          .forEach(corner::add);
    }
    return ring;
  }

  /** With no DTD there is no entity, so a document can neither swell nor read another file. */
  private static XMLInputFactory factory() {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    return factory;
  }

  static SiteException damaged(Setting file) {
    return file.error(file.text() + " is not KML, or is cut short or damaged");
  }
}
