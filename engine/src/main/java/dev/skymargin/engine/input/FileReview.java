package dev.skymargin.engine.input;

import dev.skymargin.schemas.Oddity;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Mends the records of one file before they are screened, and has a word on the whole. */
@FunctionalInterface
public interface FileReview {
  /** Changes the record in place. */
  default void mend(SpecificRecord record) {}

  List<Oddity> oddities(long rejectedRows);
}
