package dev.skymargin.app;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaFieldAccess;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.InputTopic;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ArchitectureTest {
  private static final JavaClasses CODE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("KafkaAssumptionsTest"))
          .importPackages("dev.skymargin");

  private static final String[] DETERMINISTIC = {
    "dev.skymargin.models..", "dev.skymargin.engine.."
  };

  private static final String ENGINE = "dev.skymargin.engine.";

  /** What two kinds share. It lies below both, and above the core. */
  private static final String[] SHARED = {ENGINE + "ledger..", ENGINE + "deviations.."};

  /** All that runs a site, whatever its kind. */
  private static final DescribedPredicate<JavaClass> CORE =
      resideInAnyPackage(ENGINE + ".", "dev.skymargin.streams..", "dev.skymargin.app..load..")
          .and(not(resideInAnyPackage(SHARED)))
          .and(
              not(
                  resideInAnyPackage(
                      kinds().map(kind -> ENGINE + kind + "..").toArray(String[]::new))));

  /** What {@link Math} may compute otherwise from one machine or Java version to the next. */
  private static final Set<String> INEXACT =
      Set.of(
          "exp", "expm1", "log", "log10", "log1p", "pow", "sin", "cos", "tan", "asin", "acos",
          "atan", "atan2", "hypot", "cbrt", "random");

  @Test
  void modelsUseOnlyMathsLibraries() {
    classes()
        .that()
        .resideInAPackage("dev.skymargin.models..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.skymargin.models..",
            "java..",
            "",
            "org.hipparchus..",
            "net.sf.geographiclib..",
            "org.jspecify..")
        .check(CODE);
    noClasses()
        .that()
        .resideInAPackage("dev.skymargin.models..")
        .and()
        .resideOutsideOfPackage("..reference..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.nio..", "java.net..", "java.time..")
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "schemas, models|engine|streams|connectors|app",
    "connectors, models|engine|streams|app",
    "engine, streams|connectors|app",
    "streams, models|connectors|app"
  })
  void aModuleUsesOnlyThoseBelowIt(String module, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("dev.skymargin." + module + "..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.skymargin\\.(" + forbidden + ")\\..*")
        .check(CODE);
  }

  /** Kafka has no public class for headers. KafkaAssumptionsTest watches the other two. */
  @Test
  void kafkasInternalsAreUsedOnlyWhereATestHoldsThem() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(CommitHook|StateFolder)")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("org\\.apache\\.kafka\\..*\\.internals\\.(?!RecordHeaders$).*")
        .orShould()
        .callMethod(Class.class, "getDeclaredField", String.class)
        .check(CODE);
  }

  @ParameterizedTest
  @CsvSource({
    "server, cli",
    "kafka, cli|server",
    "load, cli|server|kafka",
    "output, cli|server|kafka|load"
  })
  void theAppIsCommandsOverAServerOverAClientOfKafka(String part, String above) {
    noClasses()
        .that()
        .resideInAPackage("dev.skymargin.app." + part + "..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching("dev\\.skymargin\\.app\\.(" + above + ")\\..*")
        .check(CODE);
  }

  @Test
  void theEngineKnowsNothingOfKafka() {
    noClasses()
        .that()
        .resideInAPackage(ENGINE + ".")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.rocksdb..")
        .check(CODE);
  }

  @Test
  void theEnginesPackagesDependOneWay() {
    slices().matching(ENGINE + "(**)").should().beFreeOfCycles().check(CODE);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void nothingOutsideAKindOfSiteKnowsIt(String kind) {
    noClasses()
        .that()
        .resideOutsideOfPackage(ENGINE + kind + "..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(ENGINE + kind + "..")
        .check(CODE);
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void everyKindOfSiteHasTheSameRooms(String kind) {
    String home = ENGINE + kind;
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitectureIgnoring(not(resideInAPackage(home + "..")))
        .layer("scope")
        .definedBy(home)
        .layer("site")
        .definedBy(home + ".site")
        .layer("traffic")
        .definedBy(home + ".traffic")
        .layer("figures")
        .definedBy(home + ".figures")
        .layer("tracks")
        .definedBy(home + ".tracks")
        .layer("pages")
        .definedBy(home + ".pages")
        .whereLayer("pages")
        .mayOnlyAccessLayers("site", "figures")
        .whereLayer("site")
        .mayNotAccessAnyLayer()
        .whereLayer("figures")
        .mayOnlyAccessLayers("site")
        .whereLayer("tracks")
        .mayOnlyAccessLayers("site")
        .whereLayer("traffic")
        .mayOnlyAccessLayers("site", "figures")
        .check(CODE);
  }

  @Test
  void theCoreKnowsNoRecordOfAKindAndNothingThatKindsShare() {
    Stream<Class<?>> records =
        SiteKind.all().stream().flatMap(kind -> kind.inputs().stream()).map(Input::type);
    noClasses()
        .that(CORE)
        .should()
        .dependOnClassesThat(belongToAnyOf(records.toArray(Class<?>[]::new)))
        .orShould()
        .dependOnClassesThat()
        .resideInAnyPackage(SHARED)
        .orShould()
        .accessFieldWhere(
            DescribedPredicate.describe(
                "a kind's topic",
                (JavaFieldAccess access) ->
                    access.getTargetOwner().isEquivalentTo(InputTopic.class)
                        && !access.getName().equals("SURVEILLANCE")))
        .check(CODE);
  }

  /** A catalog asks only whether a figure exists yet. */
  @Test
  void oldRulesLieInOnePlaceForTheCoreAndInOneForEachKind() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.(Old\\w*Rules|FigureCatalog)")
        .should()
        .callMethod(Rules.class, "has", Rules.Change.class)
        .check(CODE);
    kinds()
        .forEach(
            kind -> {
              noClasses()
                  .that()
                  .resideInAPackage(ENGINE + kind + "..")
                  .should()
                  .dependOnClassesThat()
                  .belongToAnyOf(OldRules.class)
                  .orShould()
                  .callMethod(Rules.class, "old")
                  .check(CODE);
              assertThat(oldRules().filter(old -> old.getName().startsWith(ENGINE + kind + ".")))
                  .hasSizeLessThan(2);
            });
  }

  /** So whoever reads today's rules may skip all that such a question guards. */
  @ParameterizedTest
  @MethodSource("oldRules")
  void everyQuestionOnOldRulesIsFalseTodayAndWasTrueOnce(Class<?> old)
      throws ReflectiveOperationException {
    Constructor<?> under = old.getConstructor(Rules.class);
    for (Method question : old.getDeclaredMethods()) {
      if (question.getReturnType() == boolean.class && question.getParameterCount() == 0) {
        assertThat(question.invoke(under.newInstance(Rules.NEWEST)))
            .as("%s", question)
            .isEqualTo(false);
        assertThat(question.invoke(under.newInstance(Rules.FIRST)))
            .as("%s", question)
            .isEqualTo(true);
      }
    }
  }

  @Test
  void aMonitorReadsNoClockAndUsesNoArithmeticThatVariesBetweenJavas() {
    noClasses()
        .that()
        .resideInAnyPackage(DETERMINISTIC)
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "varies",
                (JavaMethodCall call) -> {
                  String owner = call.getTargetOwner().getName();
                  String method = call.getName();
                  return (owner.equals("java.lang.Math") && INEXACT.contains(method))
                      || (owner.startsWith("java.time.") && method.equals("now"))
                      || (owner.equals("java.lang.System")
                          && method.matches("currentTimeMillis|nanoTime"))
                      || (owner.equals("java.util.stream.DoubleStream")
                          && method.matches("sum|average"));
                }))
        .check(CODE);
  }

  static Stream<Class<?>> oldRules() {
    return CODE.stream()
        .filter(each -> each.getSimpleName().matches("Old\\w*Rules"))
        .map(JavaClass::reflect);
  }

  /** The package of each kind in the list of kinds. */
  static Stream<String> kinds() {
    return SiteKind.all().stream()
        .map(kind -> kind.getClass().getPackageName().substring(ENGINE.length()));
  }
}
