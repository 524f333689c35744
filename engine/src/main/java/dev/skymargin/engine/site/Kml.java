package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.StringReader;
import java.util.StringTokenizer;
import java.util.stream.Stream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The polygons of a KML document, as GeoJSON. Pins, open paths and heights are left out. */
final class Kml {
  private Kml() {}

  static JsonNode polygons(Setting file, String text) {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    // With no DTD there is no entity, so a document can neither swell nor read another file.
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("type", "MultiPolygon");
    ArrayNode polygons = json.putArray("coordinates");
    ArrayNode closedPaths = json.arrayNode();
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text.strip()));
      ArrayNode rings = json.arrayNode();
      String within = "";
      while (xml.hasNext()) {
        String element = xml.next() == XMLStreamReader.START_ELEMENT ? xml.getLocalName() : "";
        switch (element) {
          case "Polygon" -> rings = polygons.addArray();
          case "Placemark", "Point", "LineString", "outerBoundaryIs", "innerBoundaryIs" ->
              within = element;
          case "coordinates" -> {
            ArrayNode ring = ring(xml.getElementText());
            if (within.equals("outerBoundaryIs")) {
              rings.insert(0, ring);
            } else if (within.equals("innerBoundaryIs")) {
              rings.add(ring);
            } else if (ring.size() > 3 && ring.get(0).equals(ring.get(ring.size() - 1))) {
              closedPaths.addArray().add(ring);
            }
          }
          default -> {}
        }
      }
    } catch (XMLStreamException | RuntimeException e) {
      throw file.error(file.text() + " is not KML, or is cut short or damaged");
    }
    // Beside a polygon, a closed path is more likely a flight than an area.
    return polygons.isEmpty() ? json.set("coordinates", closedPaths) : json;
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
}
