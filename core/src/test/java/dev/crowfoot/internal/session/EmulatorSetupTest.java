package dev.crowfoot.internal.session;

import static dev.crowfoot.internal.rpc.Fixtures.failureOf;
import static dev.crowfoot.internal.rpc.Fixtures.readPet;
import static dev.crowfoot.internal.rpc.Fixtures.withPets;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Database;
import dev.crowfoot.Dialect;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.emulator.Emulator;
import dev.crowfoot.testkit.SpannerExtension;
import dev.crowfoot.testkit.TestDatabase;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EmulatorSetupTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();

  @ParameterizedTest
  @EnumSource(Dialect.class)
  void racingClientsCreateTheInstanceAndTheDatabase(Dialect dialect) {
    String url = newUrl() + ";autoConfigEmulator=true;dialect=" + dialect;
    try (Database first = Database.open(url);
        Database second = Database.open(url)) {
      CompletableFuture<Dialect> rival = second.connect().async().dialect();

      assertThat(first.dialect()).isEqualTo(dialect);
      assertThat(rival.join()).isEqualTo(dialect);
    }
  }

  @Test
  void createsNothingUnlessAsked() {
    try (Database database = Database.open(newUrl() + ";usePlainText=true")) {
      assertThat(failureOf(database::dialect).code()).isEqualTo(ErrorCode.NOT_FOUND);
    }
  }

  @Test
  void makesNoAdminCallForDatabaseThatExists() {
    TestDatabase db = withPets(spanner.scripted());

    readPet(db.url() + ";autoConfigEmulator=true");

    assertThat(db.calls()).containsExactly("ExecuteStreamingSql(single-use)");
  }

  private static String newUrl() {
    SpannerExtension.requireEmulator();
    return Emulator.shared().endpoint()
        + "/projects/p/instances/i-"
        + UUID.randomUUID()
        + "/databases/my-db";
  }
}
