package dev.skymargin.schemas;

import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;

/** The names of Skymargin's topics. */
public final class Topics {
  public static final String MOVEMENTS = "skymargin.movements";
  public static final String MOVEMENT_COUNTS = "skymargin.movement-counts";
  public static final String POSITION_REPORTS = "skymargin.position-reports";
  public static final String DEVIATIONS = "skymargin.deviations";
  public static final String REGISTRATIONS = "skymargin.registrations";
  public static final String REGISTER_COUNTS = "skymargin.register-counts";
  public static final String SURVEILLANCE = "skymargin.surveillance";
  public static final String EXPECTED_COUNTS = "skymargin.expected-counts";
  public static final String HEIGHT_DEVIATIONS = "skymargin.height-deviations";

  public static final String SITES = "skymargin.sites";
  public static final String JOURNAL = "skymargin.journal";
  public static final String RECEIPTS = "skymargin.receipts";

  public static final String ASSESSMENTS = "skymargin.assessments";
  public static final String LATEST = "skymargin.latest";
  public static final String ALERTS = "skymargin.alerts";
  public static final String ACTIONS = "skymargin.actions";
  public static final String REJECTS = "skymargin.rejects";
  public static final String CHECKPOINTS = "skymargin.checkpoints";

  public static final String BY_SITE = "skymargin.by-site";
  public static final String ENCOUNTERS = "skymargin.encounters";
  public static final String SEPARATION_LOSSES = "skymargin.separation-losses";

  /** The past alerts of imported sites. On {@link #ALERTS} they would page its subscribers. */
  public static final String IMPORTED_ALERTS = "skymargin.imported-alerts";

  private static final Map<String, Class<? extends SpecificRecord>> RECORDS = records();

  /** The optional header of an input record that names the file which it came from. */
  public static final String FILE_HEADER = "skymargin.file";

  /** The load, or the version of a dropped file, that a record is part of. */
  public static final String LOAD_HEADER = "skymargin.load";

  /** The same for its line, as decimal text. */
  public static final String LINE_HEADER = "skymargin.line";

  /**
   * For a row whose own time cannot be true: its neighbour's, in ISO 8601, at which it is missed.
   */
  public static final String NEAR_HEADER = "skymargin.near";

  /** What the engine's kinds of site declare. The Connect plugin has no engine, and finds none. */
  public interface OfKinds {
    List<InputTopic> inputs();

    /** The class of each topic of events, by its name. */
    Map<String, Class<? extends SpecificRecord>> events();

    static Stream<OfKinds> found() {
      return ServiceLoader.load(OfKinds.class, OfKinds.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get);
    }
  }

  private Topics() {}

  public static List<String> all() {
    return List.copyOf(RECORDS.keySet());
  }

  /** The class of a topic's values. Keys are UTF-8 text. */
  public static Class<? extends SpecificRecord> recordOf(String topic) {
    Class<? extends SpecificRecord> type = RECORDS.get(topic);
    if (type == null) {
      throw new IllegalArgumentException(topic + " is not a Skymargin topic");
    }
    return type;
  }

  private static Map<String, Class<? extends SpecificRecord>> records() {
    Map<String, Class<? extends SpecificRecord>> records = new TreeMap<>();
    for (InputTopic input : InputTopic.all()) {
      records.put(input.topic(), input.type());
    }

    records.put(SITES, SiteListing.class);
    records.put(JOURNAL, JournalEntry.class);
    records.put(RECEIPTS, Receipt.class);
    records.put(ASSESSMENTS, Assessment.class);
    records.put(LATEST, Assessment.class);
    records.put(ALERTS, Alert.class);
    records.put(ACTIONS, OperatorAction.class);
    records.put(REJECTS, Reject.class);
    records.put(CHECKPOINTS, Checkpoint.class);
    records.put(IMPORTED_ALERTS, Alert.class);
    records.put(BY_SITE, Relay.class);
    records.put(ENCOUNTERS, Encounter.class);
    records.put(SEPARATION_LOSSES, Encounter.class);
    OfKinds.found().forEach(kinds -> records.putAll(kinds.events()));
    return records;
  }
}
