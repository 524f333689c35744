package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** One call of the command line, in this process. */
public record Call(int exitCode, String out, String err) {
  public static Call of(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words =
        Arrays.stream(arguments)
            .flatMap(word -> word instanceof List<?> several ? several.stream() : Stream.of(word))
            .map(Object::toString)
            .toArray(String[]::new);
    int exitCode = Main.execute(new PrintWriter(out), new PrintWriter(err), words);
    return new Call(exitCode, out.toString(), err.toString());
  }

  public static Call ok(Object... arguments) {
    Call call = of(arguments);
    assertThat(call.exitCode).as(call.out + call.err).isZero();
    return call;
  }

  public JsonNode json() {
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new AssertionError("not JSON: " + out, e);
    }
  }

  /** The first figure of this name with no subject. */
  public double value(String name) {
    for (JsonNode figure : json().path("figures")) {
      if (figure.path("name").asText().equals(name) && figure.path("subject").isNull()) {
        return figure.path("value").asDouble(Double.NaN);
      }
    }
    throw new AssertionError("no figure " + name + " in " + out);
  }

  /** An error is at most two lines on standard error, and nothing on standard output. */
  public void assertError(int code, String part) {
    assertThat(err).contains(part).startsWith("skymargin: ");
    assertThat(err.lines()).hasSizeBetween(1, 2);
    assertThat(out).isEmpty();
    assertThat(exitCode).isEqualTo(code);
  }
}
