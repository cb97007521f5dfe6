package dev.crowfoot.examples;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.crowfoot.AsyncConnection;
import dev.crowfoot.Connection;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The arrows of docs/architecture.md point one way, and the public API stays our own. */
class ArchitectureTest {
  private static final String NETTY = "io.grpc.netty.shaded.io.netty..";
  private static final String INTERNAL = "dev.crowfoot.internal.";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.crowfoot");

  @Test
  void coreIsLayeredWithoutCycles() {
    slices().matching(INTERNAL + "(*)..").should().beFreeOfCycles().check(CLASSES);
    List<String> fromTheTop =
        List.of(
            "connection",
            "transaction",
            "result",
            "admin",
            "session",
            "rpc",
            "network",
            "observe",
            "concurrent",
            "row",
            "value",
            "sql",
            "settings",
            "wire",
            "error");
    for (int layer = 1; layer < fromTheTop.size(); layer++) {
      forbid(
          internal(fromTheTop.subList(layer, layer + 1)), internal(fromTheTop.subList(0, layer)));
    }
  }

  @Test
  void onlyTheRpcPackageKnowsGrpc() {
    noClasses()
        .that()
        .resideOutsideOfPackages(INTERNAL + "rpc..", "dev.crowfoot.testkit..")
        .should()
        .dependOnClassesThat(resideInAPackage("io.grpc..").and(resideOutsideOfPackage(NETTY)))
        .check(CLASSES);
  }

  @Test
  void onlyTheOwnersOfSocketsKnowNetty() {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            INTERNAL + "rpc..",
            INTERNAL + "network..",
            "dev.crowfoot.server.internal..",
            "dev.crowfoot.testkit..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(NETTY)
        .check(CLASSES);
  }

  @Test
  void frontEndsHoldNoTransactionLogicAndDoNotUseEachOther() {
    String[] frontEnds = {"dev.crowfoot.jdbc..", "dev.crowfoot.server..", "dev.crowfoot.cli.."};
    forbid(frontEnds, internal(List.of("transaction", "session", "rpc", "admin")));
    forbid(new String[] {"dev.crowfoot", INTERNAL + "."}, frontEnds);
    forbid(new String[] {frontEnds[0]}, new String[] {frontEnds[1], frontEnds[2]});
    forbid(new String[] {frontEnds[1], frontEnds[2]}, new String[] {frontEnds[0]});
    forbid(
        new String[] {"dev.crowfoot.testkit..", "dev.crowfoot.emulator.."},
        new String[] {"dev.crowfoot", INTERNAL + "."});
  }

  @Test
  void publicSignaturesNameNoLibraryAndNothingInternal() {
    List<String> signatures =
        CLASSES.stream()
            .filter(
                type ->
                    type.getPackageName()
                        .matches("dev\\.crowfoot(\\.(jdbc|server|emulator|testkit))?"))
            .map(JavaClass::reflect)
            .filter(ArchitectureTest::isPublic)
            .flatMap(ArchitectureTest::signatures)
            .toList();
    assertThat(signatures)
        .hasSizeGreaterThan(300)
        .filteredOn(
            signature ->
                signature.matches(".*(io\\.grpc|com\\.google|io\\.netty|\\.internal\\.).*"))
        .isEmpty();
  }

  @Test
  void connectionsStaySmall() {
    for (Class<?> face : List.of(Connection.class, AsyncConnection.class)) {
      assertThat(Stream.of(face.getMethods()).map(Executable::getName).distinct())
          .hasSizeLessThanOrEqualTo(25);
    }
  }

  private static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
  }

  private static Stream<String> signatures(Class<?> type) {
    return Stream.of(
            Stream.<Executable>concat(
                    Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
                .map(Executable::toGenericString),
            Stream.of(type.getFields()).map(Field::toGenericString),
            Stream.concat(
                    Stream.of(type.getGenericInterfaces()),
                    Stream.ofNullable(type.getGenericSuperclass()))
                // An internal supertype shows only through the members that it passes on, listed
                // above.
                .map(java.lang.reflect.Type::getTypeName)
                .filter(name -> !name.startsWith(INTERNAL)))
        .flatMap(Function.identity());
  }

  private static String[] internal(List<String> packages) {
    return packages.stream().map(name -> INTERNAL + name + "..").toArray(String[]::new);
  }

  private static void forbid(String[] from, String[] to) {
    noClasses()
        .that()
        .resideInAnyPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(CLASSES);
  }
}
