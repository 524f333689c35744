package dev.skymargin.app.releases;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.JApiBehavior;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiParameter;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** japicmp, on the public and protected members of two jars. */
final class JavaApi {
  private JavaApi() {}

  /**
   * All that would stop a program from linking or compiling. A release's libraries lie beside it.
   */
  static List<String> breaks(Path released, Path current) throws IOException {
    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    try (Stream<Path> libraries = Files.list(released.getParent())) {
      options.setOldClassPath(libraries.map(Path::toString).toList());
    }
    options.setNewClassPath(
        List.of(System.getProperty("java.class.path").split(File.pathSeparator)));
    List<String> breaks = new ArrayList<>();
    for (JApiClass type :
        new JarArchiveComparator(options)
            .compare(
                new JApiCmpArchive(released.toFile(), "released"),
                new JApiCmpArchive(current.toFile(), "current"))) {
      if (!type.isBinaryCompatible() || !type.isSourceCompatible()) {
        breaks.add(type.getFullyQualifiedName() + ": " + details(type));
      }
    }
    return breaks;
  }

  private static List<String> details(JApiClass type) {
    return Stream.of(
            changes("the class", type),
            type.getFields().stream().flatMap(field -> changes(field.getName(), field)),
            Stream.<JApiBehavior>concat(type.getConstructors().stream(), type.getMethods().stream())
                .flatMap(member -> changes(signature(member), member)))
        .flatMap(changes -> changes)
        .toList();
  }

  private static Stream<String> changes(String name, JApiCompatibility part) {
    return part.getCompatibilityChanges().stream()
        .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
        .map(change -> name + " " + change.getType());
  }

  private static String signature(JApiBehavior member) {
    return member.getName() + member.getParameters().stream().map(JApiParameter::getType).toList();
  }
}
