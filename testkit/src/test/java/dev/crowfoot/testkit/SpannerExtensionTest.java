package dev.crowfoot.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.opentest4j.TestAbortedException;

class SpannerExtensionTest {
  @SpannerTest(on = Backend.BARE)
  void aBareDatabaseHasDataButNoRecordedCalls(TestDatabase db) {
    db.ddl("CREATE TABLE pet (id INT64) PRIMARY KEY (id)");
    assertThat(db.update("INSERT INTO pet (id) VALUES (1), (2)")).isEqualTo(2);
    assertThat(db.query("SELECT COUNT(*), [true] FROM pet"))
        .containsExactly(List.of("2", "[true]"));
    assertThatThrownBy(db::calls).hasMessageContaining("BARE");
  }

  @Test
  void withoutAnEmulatorATestIsSkippedExceptInCi() {
    RuntimeException missing = new IllegalStateException("none here");
    assertThatThrownBy(() -> SpannerExtension.skipOrFail(missing, null, line -> {}))
        .isInstanceOf(TestAbortedException.class);
    assertThatThrownBy(() -> SpannerExtension.skipOrFail(missing, "true", line -> {}))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("none here");
  }

  @Test
  void aRealInstanceNeedsAToken() {
    assertThatThrownBy(() -> Host.bare(Map.of("CROWFOOT_TEST_INSTANCE", "projects/p/instances/i")))
        .hasMessageContaining("CROWFOOT_TEST_ACCESS_TOKEN");
  }
}
