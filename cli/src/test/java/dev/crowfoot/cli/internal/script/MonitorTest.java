package dev.crowfoot.cli.internal.script;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.cli.internal.output.Messages;
import dev.crowfoot.cli.internal.output.Stdio;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class MonitorTest {
  @Test
  void aLogGetsALineForEachChangeInLongDdlAndNoneForShort() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Stdio stdio =
        new Stdio(
            InputStream.nullInputStream(), OutputStream.nullOutputStream(), err, "", Map.of());
    Monitor monitor = new Monitor(new Messages(stdio));
    long start = System.nanoTime();
    long later = start + TimeUnit.HOURS.toNanos(1);

    monitor.onDdlProgress(0, 2, 0);
    monitor.tick(start);
    monitor.onDdlProgress(0, 2, 40);
    monitor.tick(later);
    monitor.tick(later);
    monitor.onDdlProgress(1, 2, 5);
    monitor.tick(later);
    assertThat(monitor.endProgress()).isTrue();
    monitor.tick(later);

    assertThat(err.toString(UTF_8).replaceAll(" \\(\\d+ s\\)", "").lines())
        .containsExactly(
            "Changing the schema: statement 1 of 2, 40%",
            "Changing the schema: statement 2 of 2, 5%");
  }
}
