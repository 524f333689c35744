package dev.skymargin.schemas.serde;

import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The schema registry gave no usable answer. This says nothing about the record: try it again. */
public final class RegistryUnavailableException extends KafkaException {
  private static final long serialVersionUID = 1;

  public RegistryUnavailableException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
