package dev.skymargin.engine.maps;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.site.Setting;
import dev.skymargin.schemas.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Makes one KML document of a KMZ's layers. A link to anything outside it is never followed. */
final class Kmz {
  private static final int MOST_LINKS_DEEP = 10;

  private Kmz() {}

  /** Each link becomes a folder with its layer, which is taken out of {@code members}. */
  static byte[] joined(Setting file, String root, Map<String, byte[]> members) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "100");
      DocumentBuilder parser = factory.newDocumentBuilder();
      parser.setErrorHandler(new DefaultHandler());
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(withLayers(root, members, parser, 0)), new StreamResult(out));
      return out.toByteArray();
    } catch (IOException
        | SAXException
        | ParserConfigurationException
        | TransformerException
        | URISyntaxException e) {
      throw Kml.damaged(file);
    }
  }

  private static Document withLayers(
      String name, Map<String, byte[]> members, DocumentBuilder parser, int depth)
      throws IOException, SAXException, URISyntaxException {
    Document document =
        parser.parse(
            new InputSource(
                new StringReader(Text.of(requireNonNull(members.remove(name))).strip())));
    for (Element link : named(document.getDocumentElement(), "NetworkLink")) {
      for (Element href : named(link, "href")) {
        String path =
            name.replaceFirst("[^/]*$", "") + href.getTextContent().strip().replace("%20", " ");
        String layer = new URI(null, null, "/" + path, null).normalize().getPath().substring(1);
        if (members.containsKey(layer) && depth < MOST_LINKS_DEEP) {
          Node content = withLayers(layer, members, parser, depth + 1).getDocumentElement();
          document
              .renameNode(link, link.getNamespaceURI(), "Folder")
              .appendChild(document.importNode(content, true));
        }
      }
    }
    return document;
  }

  private static List<Element> named(Element around, String name) {
    NodeList found = around.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i)).toList();
  }
}
