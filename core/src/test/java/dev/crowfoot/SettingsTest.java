package dev.crowfoot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.spanner.v1.DirectedReadOptions;
import com.google.spanner.v1.DirectedReadOptions.ReplicaSelection;
import dev.crowfoot.internal.settings.DirectedReads;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.SettingValues;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.SqlCache;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SettingsTest {
  /** Between them, a value other than the default for every type of setting. */
  private static final List<String> SAMPLES =
      List.of("12", "1234", "250us", "EXACT_STALENESS 10s", "{\"excludeReplicas\":{}}");

  @Test
  void everySettingParsesFormatsAndShows() {
    Settings.all().forEach(SettingsTest::check);
  }

  @Test
  void noTwoSettingsShareASpelling() {
    for (Setting<?> setting : Settings.all()) {
      for (String spelling : SettingInfo.spellings(setting)) {
        assertThat(Settings.named(spelling)).isSameAs(setting);
      }
    }
  }

  @Test
  void everyPropertyOfGooglesDriversIsKnown() {
    String names =
        """
        credentials encodedCredentials credentials_json credentialsProvider oauthToken endpoint
        universeDomain usePlainText autoConfigEmulator dialect isExperimentalHost clientCertificate
        clientKey client_cert_file client_cert_key databaseRole lenient routeToLeader
        disable_route_to_leader connection_state_type autocommit readonly transaction_read_only
        default_isolation_level isolation_level read_lock_mode retryAbortsInternally
        autocommit_dml_mode read_only_staleness directed_read statement_timeout transaction_timeout
        optimizerVersion optimizerStatisticsPackage rpcPriority returnCommitStats maxCommitDelay
        savepoint_support ddlInTransactionMode defaultSequenceKind
        delayTransactionStartUntilFirstWrite keepTransactionAlive auto_batch_dml
        auto_batch_dml_update_count auto_batch_dml_update_count_verification batch_dml_update_count
        autoPartitionMode dataBoostEnabled maxPartitions maxPartitionedParallelism unknownLength
        STATEMENT_TAG TRANSACTION_TAG EXCLUDE_TXN_FROM_CHANGE_STREAMS PROTO_DESCRIPTORS
        PROTO_DESCRIPTORS_FILE_PATH minSessions maxSessions numChannels enableDynamicChannelPool
        dcpMinChannels dcpMaxChannels dcpInitialChannels enableDirectAccess useVirtualThreads
        useVirtualGrpcTransportThreads useAutoSavepointsForEmulator trackSessionLeaks
        trackConnectionLeaks userAgent tracing_prefix enableExtendedTracing enableApiTracing
        enableEndToEndTracing channelProvider grpc_interceptor_provider authority ca_cert_file
        connect_timeout begin_transaction_option commit_priority ddl_execution_mode
        ddl_async_wait_timeout send_typed_strings decode_to_native_arrays decode_numeric_to_string
        transaction_batch_read_only transaction_deferrable statement_cache_size
        disable_statement_cache disable_native_metrics database_dialect application_name
        client_min_messages client_encoding timezone default_transaction_isolation server_version
        server_version_num
        """;
    assertThat(Settings.all().stream().flatMap(setting -> SettingInfo.spellings(setting).stream()))
        .usingElementComparator(String.CASE_INSENSITIVE_ORDER)
        .contains(names.split("\\s+"));
  }

  @Test
  void durations() {
    Map.of(
            "'10s'", Duration.ofSeconds(10),
            "250", Duration.ofMillis(250),
            "1h30m", Duration.ofMinutes(90),
            "2 MIN", Duration.ofMinutes(2),
            "0.5us", Duration.ofNanos(500),
            "NULL", Duration.ZERO)
        .forEach(
            (text, value) -> assertThat(Settings.STATEMENT_TIMEOUT.parse(text)).isEqualTo(value));
    for (String text :
        List.of("-1", "s", "1x", "1.5", "0.5ns", "1..2s", "1e9s", "40000d", "9".repeat(30))) {
      assertThatThrownBy(() -> Settings.STATEMENT_TIMEOUT.parse(text), text)
          .hasMessageContaining("such as 10s");
    }
    assertThat(Settings.MAX_COMMIT_DELAY.parse("0")).contains(Duration.ZERO);
  }

  @Test
  void stalenessReadsWhatItWrites() {
    Instant time = Instant.parse("0001-01-01T00:00:00.000000001Z");
    for (Staleness staleness :
        List.of(
            Staleness.STRONG,
            Staleness.exact(Duration.ofNanos(1)),
            Staleness.max(Duration.ofHours(1)),
            Staleness.at(time),
            Staleness.atLeast(time))) {
      assertThat(Settings.READ_ONLY_STALENESS.parse(staleness.toString())).isEqualTo(staleness);
    }
    assertThat(Staleness.atLeast(time).isSingleUseOnly()).isTrue();
    assertThat(Staleness.at(time).isSingleUseOnly()).isFalse();
    for (String text :
        List.of("STRONG 1s", "MAX_STALENESS", "READ_TIMESTAMP 2025-01-31T12:00:00")) {
      assertThatThrownBy(() -> Settings.READ_ONLY_STALENESS.parse(text), text)
          .hasMessageContaining("EXACT_STALENESS");
    }
    assertThatThrownBy(() -> Staleness.exact(Duration.ofNanos(-1)))
        .isInstanceOf(SpannerException.class);
    assertThatThrownBy(() -> Staleness.at(Instant.MAX)).isInstanceOf(SpannerException.class);
  }

  @Test
  void typedValuesAreCheckedToo() {
    assertThatThrownBy(() -> Settings.PREFETCH_CHUNKS.to(0)).hasMessageContaining("from 1 up");
    assertThatThrownBy(() -> Settings.NUM_CHANNELS.to(257)).hasMessageContaining("from 0 to 256");
    assertThatThrownBy(() -> Settings.MAX_SESSIONS.parse("4294967297"))
        .hasMessageContaining("maxSessions");
    assertThatThrownBy(() -> Settings.AUTOCOMMIT.to(null)).hasMessageContaining("true or false");
    assertThatThrownBy(() -> Settings.OPTIMIZER_VERSION.to("new")).hasMessageContaining("LATEST");
    assertThatThrownBy(() -> Settings.PROTO_DESCRIPTORS.to("!")).hasMessageContaining("Base64");
    assertThatThrownBy(() -> Settings.STATEMENT_TIMEOUT.to(Duration.ofSeconds(Long.MAX_VALUE)))
        .isInstanceOf(SpannerException.class);
    assertThatThrownBy(() -> Settings.named("staleness"))
        .hasMessageContaining("'read_only_staleness'");
  }

  @Test
  void valuesAreShownAsGooglesDriverShowsThem() {
    Dialect google = Dialect.GOOGLE_STANDARD_SQL;
    assertThat(SettingInfo.showValue(Settings.STATEMENT_TIMEOUT, Duration.ZERO, google)).isNull();
    assertThat(SettingInfo.showValue(Settings.STATEMENT_TIMEOUT, Duration.ZERO, Dialect.POSTGRESQL))
        .isEqualTo("0");
    assertThat(SettingInfo.showValue(Settings.STATEMENT_TIMEOUT, Duration.ofSeconds(10), google))
        .isEqualTo("10s");
    assertThat(
            SettingInfo.showValue(
                Settings.MAX_COMMIT_DELAY, Optional.of(Duration.ofSeconds(1)), google))
        .isEqualTo("1000ms");
    assertThat(SettingInfo.showValue(Settings.RPC_PRIORITY, Priority.UNSPECIFIED, google))
        .isEqualTo("PRIORITY_UNSPECIFIED");
    assertThat(SettingInfo.showValue(Settings.OAUTH_TOKEN, "hunter2", google)).isEqualTo("***");
  }

  @Test
  void descriptorsHaveOneSource() {
    SettingValues inline = SettingValues.DEFAULTS.with(Settings.PROTO_DESCRIPTORS, "AAAA");
    assertThat(inline.with(Settings.PROTO_DESCRIPTORS.to("AAAA"))).isSameAs(inline);
    SettingValues file = inline.with(Settings.PROTO_DESCRIPTORS_FILE_PATH, "types.pb");
    assertThat(file.get(Settings.PROTO_DESCRIPTORS)).isEmpty();
    assertThat(file.with(Settings.PROTO_DESCRIPTORS, "AAAA")).isEqualTo(inline);
  }

  @Test
  void directedReadsAreEncodedAsTheMessage() throws IOException {
    DirectedReadOptions.Builder include = DirectedReadOptions.newBuilder();
    include
        .getIncludeReplicasBuilder()
        .setAutoFailoverDisabled(true)
        .addReplicaSelections(
            ReplicaSelection.newBuilder()
                .setLocation("a")
                .setType(ReplicaSelection.Type.READ_ONLY));
    assertThat(
            directed(
                "{'includeReplicas':{'replicaSelections':[{'location':'a','type':'READ_ONLY'}],'autoFailoverDisabled':true}}"))
        .isEqualTo(include.build());
    DirectedReadOptions.Builder exclude = DirectedReadOptions.newBuilder();
    exclude
        .getExcludeReplicasBuilder()
        .addReplicaSelectionsBuilder()
        .setType(ReplicaSelection.Type.READ_WRITE);
    assertThat(directed("{ 'exclude_replicas': {'replica_selections': [{'type': 1}]} }"))
        .isEqualTo(exclude.build());
    for (String json :
        List.of(
            "[",
            "{}{}",
            "{'a':1}",
            "{'includeReplicas':{},'excludeReplicas':{}}",
            "{'excludeReplicas':{'autoFailoverDisabled':true}}")) {
      assertThatThrownBy(() -> Settings.DIRECTED_READ.to(json.replace('\'', '"')), json)
          .hasMessageContainingAll("directed_read", "includeReplicas");
    }
  }

  private static DirectedReadOptions directed(String json) throws IOException {
    return DirectedReadOptions.parseFrom(DirectedReads.encode(json.replace('\'', '"')));
  }

  private static <T> void check(Setting<T> setting) {
    List<T> values = new ArrayList<>(List.of(setting.defaultValue()));
    SettingInfo.choices(setting).forEach(choice -> values.add(setting.parse(choice)));
    for (String sample : SAMPLES) {
      try {
        values.add(setting.parse(sample));
      } catch (SpannerException e) {
        assertThat(e).hasMessageContaining(setting.name());
      }
    }
    if (SettingInfo.hasEffect(setting)) {
      assertThat(values)
          .as(setting.name())
          .anyMatch(value -> !value.equals(setting.defaultValue()));
    }
    for (T value : values) {
      String text = setting.format(value);
      assertThat(Settings.option(setting.name(), text)).isEqualTo(setting.to(value));
      for (Dialect dialect : Dialect.values()) {
        Column column = SettingInfo.showColumn(setting, dialect);
        assertThat(SqlCache.parse("SET " + column.name() + " = '" + text + "'", dialect).client())
            .isEqualTo(new ClientStatement.Set(List.of(setting.to(value)), false));
        assertThat(SqlCache.parse("SHOW " + column.name(), dialect).client())
            .isEqualTo(new ClientStatement.Show(setting, column));
        Object shown = SettingInfo.showValue(setting, value, dialect);
        if (shown != null) {
          assertThat(shown)
              .isInstanceOf(
                  Map.of(
                          Type.BOOL,
                          Boolean.class,
                          Type.INT64,
                          Long.class,
                          Type.STRING,
                          String.class,
                          Type.BYTES,
                          byte[].class)
                      .get(column.type()));
        }
      }
    }
  }
}
