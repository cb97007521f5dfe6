package dev.crowfoot;

import static dev.crowfoot.internal.settings.SettingInfo.IGNORED;
import static dev.crowfoot.internal.settings.SettingInfo.POSTGRESQL_OWN;
import static dev.crowfoot.internal.settings.SettingInfo.PRIVILEGED;
import static dev.crowfoot.internal.settings.SettingInfo.REFUSED;
import static dev.crowfoot.internal.settings.SettingInfo.SECRET;
import static dev.crowfoot.internal.settings.When.ANY_TIME;
import static dev.crowfoot.internal.settings.When.BEFORE_FIRST_STATEMENT;
import static dev.crowfoot.internal.settings.When.OUTSIDE_BATCH;
import static dev.crowfoot.internal.settings.When.OUTSIDE_TRANSACTION;
import static dev.crowfoot.internal.settings.When.STARTUP;

import dev.crowfoot.internal.settings.Format;
import dev.crowfoot.internal.settings.Formats;
import dev.crowfoot.internal.settings.SettingNames;
import dev.crowfoot.internal.settings.When;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Every setting. URLs, {@code SET}, {@code SHOW}, {@code RESET} and the manual's page on settings
 * all follow from this table; {@link Setting#description()} says what each one does.
 *
 * <p>A value is never null. One that is not set is empty, zero or {@code UNSPECIFIED}.
 */
public final class Settings {
  /** How DML runs in autocommit. */
  public enum AutocommitDmlMode {
    /** In a transaction of its own. */
    TRANSACTIONAL,
    /** As Partitioned DML, which is not atomic and may be applied more than once. */
    PARTITIONED_NON_ATOMIC,
    /** As Partitioned DML only if a transaction would have too many mutations. */
    TRANSACTIONAL_WITH_FALLBACK_TO_PARTITIONED_NON_ATOMIC
  }

  /** What savepoints may do. */
  public enum SavepointSupport {
    /** A rollback to a savepoint replays the transaction up to it. */
    ENABLED,
    /** After a rollback to a savepoint the transaction can only be rolled back. */
    FAIL_AFTER_ROLLBACK,
    /** Setting a savepoint is an error. */
    DISABLED
  }

  /** What DDL does when autocommit is off or a transaction is open. */
  public enum DdlInTransactionMode {
    /** It fails. */
    FAIL,
    /** It runs if the transaction has not begun, and fails otherwise. */
    ALLOW_IN_EMPTY_TRANSACTION,
    /** It commits the transaction first. */
    AUTO_COMMIT_TRANSACTION
  }

  /** Whether a rollback undoes {@code SET}. */
  public enum ConnectionStateType {
    NON_TRANSACTIONAL,
    TRANSACTIONAL
  }

  /** How long DDL waits for its schema change. */
  public enum DdlExecutionMode {
    /** Until it ends. */
    SYNC,
    /** Until Spanner has accepted it. */
    ASYNC,
    /** Until it ends or {@link Settings#DDL_ASYNC_WAIT_TIMEOUT} passes. */
    ASYNC_WAIT
  }

  /** How a transaction begins. */
  public enum BeginTransactionOption {
    /** With its first statement. */
    INLINED_BEGIN,
    /** With a call of its own. */
    EXPLICIT_BEGIN
  }

  private static final List<Setting<?>> TABLE = new ArrayList<>(128);
  private static final List<Setting<?>> ALL = Collections.unmodifiableList(TABLE);

  // A row starts with its name and any other spellings; "!" marks one that means the opposite.
  // The table is built on the way to the first row of a result, so it uses no lambdas.

  // Where to connect, and as whom.

  public static final Setting<String> ENDPOINT =
      row(
          "endpoint",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED,
          "The server's host and port. It beats the URL's host.");

  public static final Setting<String> UNIVERSE_DOMAIN =
      row(
          "universeDomain",
          Formats.TEXT,
          "googleapis.com",
          STARTUP,
          PRIVILEGED,
          "The domain of the cloud that hosts Spanner.");

  public static final Setting<Boolean> USE_PLAIN_TEXT =
      row(
          "usePlainText",
          Formats.BOOLEAN,
          false,
          STARTUP,
          PRIVILEGED,
          "Connect without TLS, and with no credentials unless some are named.");

  public static final Setting<Boolean> AUTO_CONFIG_EMULATOR =
      row(
          "autoConfigEmulator",
          Formats.BOOLEAN,
          false,
          STARTUP,
          PRIVILEGED,
          "Connect to the emulator, and create the instance and database if missing.");

  public static final Setting<Dialect> DIALECT =
      row(
          "dialect database_dialect",
          Formats.choice(Dialect.class, "", "GOOGLESQL=GOOGLE_STANDARD_SQL POSTGRES=POSTGRESQL"),
          Dialect.GOOGLE_STANDARD_SQL,
          STARTUP,
          "The dialect of a database that is created. An existing one's is detected.");

  public static final Setting<Boolean> IS_EXPERIMENTAL_HOST =
      row(
          "isExperimentalHost",
          Formats.BOOLEAN,
          false,
          STARTUP,
          PRIVILEGED,
          "The server is self-hosted, so the project is `default`.");

  public static final Setting<String> CREDENTIALS =
      row(
          "credentials",
          Formats.FILE,
          "",
          STARTUP,
          PRIVILEGED,
          "A credentials file, in place of Application Default Credentials.");

  public static final Setting<String> ENCODED_CREDENTIALS =
      row(
          "encodedCredentials",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED | SECRET,
          "The content of a credentials file, in Base64.");

  public static final Setting<String> CREDENTIALS_JSON =
      row(
          "credentials_json",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED | SECRET,
          "The content of a credentials file.");

  public static final Setting<String> OAUTH_TOKEN =
      row(
          "oauthToken",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED | SECRET,
          "An access token, which is never refreshed.");

  public static final Setting<String> QUOTA_PROJECT =
      row(
          "quotaProject",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED,
          "The project that is charged for quota.");

  public static final Setting<String> CLIENT_CERTIFICATE =
      row(
          "clientCertificate client_cert_file",
          Formats.FILE,
          "",
          STARTUP,
          PRIVILEGED,
          "The client's certificate for mTLS.");

  public static final Setting<String> CLIENT_KEY =
      row(
          "clientKey client_cert_key",
          Formats.FILE,
          "",
          STARTUP,
          PRIVILEGED,
          "The client's private key for mTLS.");

  public static final Setting<String> CA_CERT_FILE =
      row(
          "ca_cert_file",
          Formats.FILE,
          "",
          STARTUP,
          PRIVILEGED,
          "The certificates to trust, in place of the JVM's.");

  public static final Setting<String> AUTHORITY =
      row(
          "authority",
          Formats.TEXT,
          "",
          STARTUP,
          PRIVILEGED,
          "The name that the server's certificate must have, if not its host.");

  public static final Setting<String> DATABASE_ROLE =
      row("databaseRole", Formats.TEXT, "", STARTUP, "The role for fine-grained access control.");

  public static final Setting<String> USER_AGENT =
      row(
          "userAgent",
          Formats.TEXT,
          "",
          STARTUP,
          "A name for the application, sent with each call.");

  public static final Setting<Boolean> ROUTE_TO_LEADER =
      flag(
          "routeToLeader !disable_route_to_leader",
          true,
          STARTUP,
          "Send read/write transactions straight to the leader region.");

  public static final Setting<Duration> CONNECT_TIMEOUT =
      row(
          "connect_timeout",
          Formats.DURATION,
          Duration.ZERO,
          STARTUP,
          "How long connecting may take. Zero leaves the default deadline.");

  public static final Setting<Integer> MIN_SESSIONS =
      row(
          "minSessions",
          Formats.integer(0),
          0,
          STARTUP,
          "Sessions to keep ready, where the server has no multiplexed ones.");

  public static final Setting<Integer> MAX_SESSIONS =
      row(
          "maxSessions",
          Formats.integer(1),
          400,
          STARTUP,
          "The most sessions, where the server has no multiplexed ones.");

  public static final Setting<Duration> SESSION_WAIT_TIMEOUT =
      row(
          "session_wait_timeout",
          Formats.DURATION,
          Duration.ofSeconds(60),
          STARTUP,
          "How long to wait for a session when all are in use.");

  public static final Setting<Integer> NUM_CHANNELS =
      row(
          "numChannels",
          Formats.integer(0, 256),
          0,
          STARTUP,
          "The number of gRPC channels. Zero adds them on demand.");

  public static final Setting<Boolean> LENIENT =
      flag(
          "lenient",
          false,
          STARTUP,
          "Make an unknown property in the URL a warning, not an error.");

  public static final Setting<Boolean> ALLOW_FILE_ACCESS =
      row(
          "allow_file_access",
          Formats.BOOLEAN,
          true,
          STARTUP,
          PRIVILEGED,
          "Let statements name local files, as `proto_descriptors_file_path` does.");

  public static final Setting<ConnectionStateType> CONNECTION_STATE_TYPE =
      row(
          "connection_state_type",
          Formats.choice(ConnectionStateType.class),
          ConnectionStateType.NON_TRANSACTIONAL,
          STARTUP,
          "Whether a rollback undoes the transaction's `SET` statements.");

  // Transactions.

  public static final Setting<Boolean> AUTOCOMMIT =
      row(
          "autocommit",
          Formats.BOOLEAN,
          true,
          OUTSIDE_TRANSACTION,
          POSTGRESQL_OWN,
          "Commit each statement by itself, unless a transaction was begun.");

  public static final Setting<Boolean> READ_ONLY =
      flag(
          "readonly transaction_read_only default_transaction_read_only",
          false,
          OUTSIDE_TRANSACTION,
          "Make transactions read-only snapshots, and refuse writes.");

  public static final Setting<AutocommitDmlMode> AUTOCOMMIT_DML_MODE =
      row(
          "autocommit_dml_mode",
          Formats.choice(AutocommitDmlMode.class),
          AutocommitDmlMode.TRANSACTIONAL,
          OUTSIDE_TRANSACTION,
          "Whether DML in autocommit runs as a transaction or as Partitioned DML.");

  public static final Setting<IsolationLevel> ISOLATION_LEVEL =
      row(
          "default_isolation_level isolation_level default_transaction_isolation transaction_isolation",
          Formats.choice(IsolationLevel.class, "ISOLATION_LEVEL_", ""),
          IsolationLevel.UNSPECIFIED,
          BEFORE_FIRST_STATEMENT,
          "The isolation level of read/write transactions.");

  public static final Setting<ReadLockMode> READ_LOCK_MODE =
      row(
          "read_lock_mode",
          Formats.choice(ReadLockMode.class, "READ_LOCK_MODE_", ""),
          ReadLockMode.UNSPECIFIED,
          ANY_TIME,
          "Whether reads take locks. Read when a transaction starts.");

  public static final Setting<Boolean> RETRY_ABORTS_INTERNALLY =
      flag(
          "retryAbortsInternally",
          true,
          BEFORE_FIRST_STATEMENT,
          "Replay an aborted transaction, and go on if its results are the same.");

  public static final Setting<Staleness> READ_ONLY_STALENESS =
      row(
          "read_only_staleness",
          Formats.STALENESS,
          Staleness.STRONG,
          BEFORE_FIRST_STATEMENT,
          "The snapshot that read-only transactions and autocommit queries read.");

  public static final Setting<String> DIRECTED_READ =
      row(
          "directed_read",
          Formats.REPLICAS,
          "",
          BEFORE_FIRST_STATEMENT,
          "The replicas that serve read-only transactions and autocommit queries.");

  public static final Setting<Duration> TRANSACTION_TIMEOUT =
      row(
          "transaction_timeout",
          Formats.DURATION,
          Duration.ZERO,
          ANY_TIME,
          "How long a read/write transaction may take. Zero is no limit.");

  public static final Setting<String> TRANSACTION_TAG =
      row(
          "transaction_tag",
          Formats.TEXT,
          "",
          BEFORE_FIRST_STATEMENT,
          "Tags one read/write transaction in Spanner's statistics.");

  public static final Setting<Boolean> EXCLUDE_TXN_FROM_CHANGE_STREAMS =
      flag(
          "exclude_txn_from_change_streams",
          false,
          BEFORE_FIRST_STATEMENT,
          "Keep one transaction out of the change streams that allow it.");

  public static final Setting<SavepointSupport> SAVEPOINT_SUPPORT =
      row(
          "savepoint_support",
          Formats.choice(SavepointSupport.class),
          SavepointSupport.ENABLED,
          BEFORE_FIRST_STATEMENT,
          "Whether savepoints may be set, and work may go on after a rollback to one.");

  public static final Setting<BeginTransactionOption> BEGIN_TRANSACTION_OPTION =
      row(
          "begin_transaction_option",
          Formats.choice(
              BeginTransactionOption.class,
              "",
              "INLINED=INLINED_BEGIN INLINEDBEGINTRANSACTION=INLINED_BEGIN DEFAULTBEGINTRANSACTION=INLINED_BEGIN EXPLICIT=EXPLICIT_BEGIN EXPLICITBEGINTRANSACTION=EXPLICIT_BEGIN"),
          BeginTransactionOption.INLINED_BEGIN,
          BEFORE_FIRST_STATEMENT,
          "Whether the first statement carries the begin, which saves a round trip.");

  public static final Setting<Boolean> DELAY_TRANSACTION_START_UNTIL_FIRST_WRITE =
      flag(
          "delayTransactionStartUntilFirstWrite",
          false,
          BEFORE_FIRST_STATEMENT,
          "Run the reads before the first write outside the transaction, unprotected.");

  public static final Setting<Boolean> KEEP_TRANSACTION_ALIVE =
      flag(
          "keepTransactionAlive",
          false,
          BEFORE_FIRST_STATEMENT,
          "Keep an idle read/write transaction from being aborted.");

  public static final Setting<Boolean> RETURN_COMMIT_STATS =
      flag("returnCommitStats", false, ANY_TIME, "Ask for the number of mutations in each commit.");

  public static final Setting<Optional<Duration>> MAX_COMMIT_DELAY =
      row(
          "maxCommitDelay",
          Formats.OPTIONAL_DURATION,
          Optional.empty(),
          ANY_TIME,
          "How long Spanner may hold a commit to gain throughput: up to 500 ms.");

  public static final Setting<Priority> COMMIT_PRIORITY =
      row(
          "commit_priority",
          Formats.choice(Priority.class, "PRIORITY_", ""),
          Priority.UNSPECIFIED,
          ANY_TIME,
          "The priority of commits, if not `rpcPriority`.");

  public static final Setting<Boolean> AT_LEAST_ONCE =
      flag(
          "at_least_once",
          false,
          ANY_TIME,
          "Apply mutations in autocommit in one round trip. They may be applied twice.");

  // Statements.

  public static final Setting<Duration> STATEMENT_TIMEOUT =
      row(
          "statement_timeout",
          Formats.STATEMENT_DURATION,
          Duration.ZERO,
          ANY_TIME,
          POSTGRESQL_OWN,
          "How long a statement may take. Zero is no limit.");

  public static final Setting<Duration> STREAM_IDLE_TIMEOUT =
      row(
          "stream_idle_timeout",
          Formats.DURATION,
          Duration.ofMinutes(30),
          ANY_TIME,
          "How long a result may stay silent before its stream counts as broken. Each such break doubles a short one for that result, up to 10 s.");

  public static final Setting<Integer> PREFETCH_CHUNKS =
      row(
          "prefetch_chunks",
          Formats.integer(1),
          4,
          ANY_TIME,
          "How many messages of a result are fetched ahead of the reader.");

  public static final Setting<String> STATEMENT_TAG =
      row(
          "statement_tag",
          Formats.TEXT,
          "",
          OUTSIDE_BATCH,
          "Tags the next statement or batch in Spanner's statistics.");

  public static final Setting<Priority> RPC_PRIORITY =
      row(
          "rpcPriority",
          Formats.choice(Priority.class, "PRIORITY_", ""),
          Priority.UNSPECIFIED,
          ANY_TIME,
          "The priority of requests.");

  public static final Setting<String> OPTIMIZER_VERSION =
      row("optimizerVersion", Formats.VERSION, "", ANY_TIME, "The version of the query optimizer.");

  public static final Setting<String> OPTIMIZER_STATISTICS_PACKAGE =
      row(
          "optimizerStatisticsPackage",
          Formats.TEXT,
          "",
          ANY_TIME,
          "The statistics that the query optimizer uses.");

  public static final Setting<Boolean> SEND_TYPED_STRINGS =
      flag(
          "send_typed_strings",
          true,
          ANY_TIME,
          "Send string parameters as STRING. Otherwise Spanner infers their type.");

  public static final Setting<Integer> UNKNOWN_LENGTH =
      row(
          "unknownLength",
          Formats.integer(0),
          50,
          ANY_TIME,
          "The precision that JDBC reports for a column of unknown length.");

  // Batches and partitions.

  public static final Setting<Boolean> AUTO_BATCH_DML =
      flag(
          "auto_batch_dml",
          false,
          ANY_TIME,
          "Hold a transaction's DML until a query or the commit, then send it at once.");

  public static final Setting<Long> AUTO_BATCH_DML_UPDATE_COUNT =
      row(
          "auto_batch_dml_update_count",
          Formats.int64(0),
          1L,
          ANY_TIME,
          "The count reported for DML that `auto_batch_dml` holds.");

  public static final Setting<Boolean> AUTO_BATCH_DML_UPDATE_COUNT_VERIFICATION =
      flag(
          "auto_batch_dml_update_count_verification",
          true,
          ANY_TIME,
          "Fail the transaction if a count that was reported proves wrong.");

  public static final Setting<Long> BATCH_DML_UPDATE_COUNT =
      row(
          "batch_dml_update_count",
          Formats.int64(-1),
          -1L,
          ANY_TIME,
          "The count reported for DML after `START BATCH DML`.");

  public static final Setting<Boolean> AUTO_PARTITION_MODE =
      flag("autoPartitionMode", false, ANY_TIME, "Run every query as a partitioned query.");

  public static final Setting<Boolean> DATA_BOOST_ENABLED =
      flag(
          "dataBoostEnabled",
          false,
          ANY_TIME,
          "Run partitioned queries on Data Boost, which is billed separately.");

  public static final Setting<Integer> MAX_PARTITIONS =
      row(
          "maxPartitions",
          Formats.integer(0),
          0,
          ANY_TIME,
          "A hint for the number of partitions. Zero gives none.");

  public static final Setting<Integer> MAX_PARTITIONED_PARALLELISM =
      row(
          "maxPartitionedParallelism",
          Formats.integer(0),
          1,
          ANY_TIME,
          "How many partitions are read at once. Zero is one for each processor.");

  // DDL.

  public static final Setting<DdlInTransactionMode> DDL_IN_TRANSACTION_MODE =
      row(
          "ddlInTransactionMode",
          Formats.choice(DdlInTransactionMode.class),
          DdlInTransactionMode.ALLOW_IN_EMPTY_TRANSACTION,
          BEFORE_FIRST_STATEMENT,
          "What DDL, which is never transactional, does when autocommit is off.");

  public static final Setting<DdlExecutionMode> DDL_EXECUTION_MODE =
      row(
          "ddl_execution_mode",
          Formats.choice(DdlExecutionMode.class),
          DdlExecutionMode.SYNC,
          ANY_TIME,
          "Whether DDL waits for the schema change to end.");

  public static final Setting<Duration> DDL_ASYNC_WAIT_TIMEOUT =
      row(
          "ddl_async_wait_timeout",
          Formats.DURATION,
          Duration.ofSeconds(10),
          ANY_TIME,
          "How long DDL waits in the mode `ASYNC_WAIT`.");

  public static final Setting<String> DEFAULT_SEQUENCE_KIND =
      row(
          "defaultSequenceKind",
          Formats.TEXT,
          "",
          ANY_TIME,
          "Set as the database's default if DDL fails for lack of one.");

  public static final Setting<String> PROTO_DESCRIPTORS =
      row(
          "proto_descriptors",
          Formats.BASE64,
          "",
          OUTSIDE_BATCH,
          "The descriptors for the next DDL or DDL batch.");

  public static final Setting<String> PROTO_DESCRIPTORS_FILE_PATH =
      row(
          "proto_descriptors_file_path",
          Formats.FILE,
          "",
          OUTSIDE_BATCH,
          PRIVILEGED,
          "A file of descriptors for the next DDL or DDL batch.");

  // Known to Google's drivers or to PostgreSQL's tools, and of no effect here.
  static {
    ignored("enableDynamicChannelPool", Formats.BOOLEAN, false);
    ignored("dcpMinChannels", Formats.integer(0), 2);
    ignored("dcpMaxChannels", Formats.integer(0), 10);
    ignored("dcpInitialChannels", Formats.integer(0), 4);
    ignored("enableDirectAccess", Formats.BOOLEAN, false);
    ignored("useVirtualThreads", Formats.BOOLEAN, false);
    ignored("useVirtualGrpcTransportThreads", Formats.BOOLEAN, false);
    ignored("useAutoSavepointsForEmulator", Formats.BOOLEAN, false);
    ignored("trackSessionLeaks", Formats.BOOLEAN, true);
    ignored("trackConnectionLeaks", Formats.BOOLEAN, true);
    ignored("tracing_prefix", Formats.TEXT, "");
    ignored("enableExtendedTracing", Formats.BOOLEAN, false);
    ignored("enableApiTracing", Formats.BOOLEAN, false);
    ignored("enableEndToEndTracing", Formats.BOOLEAN, false);
    ignored("statement_cache_size", Formats.integer(0), 1000);
    ignored("disable_statement_cache", Formats.BOOLEAN, false);
    ignored("disable_native_metrics", Formats.BOOLEAN, false);
    ignored("decode_to_native_arrays", Formats.BOOLEAN, false, ANY_TIME, 0);
    ignored("decode_numeric_to_string", Formats.BOOLEAN, false, ANY_TIME, 0);
    ignored("transaction_batch_read_only", Formats.BOOLEAN, false, ANY_TIME, 0);
    ignored("transaction_deferrable", Formats.BOOLEAN, false, ANY_TIME, POSTGRESQL_OWN);
    ignored("application_name", Formats.TEXT, "", ANY_TIME, POSTGRESQL_OWN);
    ignored("client_min_messages", Formats.TEXT, "notice", ANY_TIME, POSTGRESQL_OWN);
    ignored("client_encoding", Formats.TEXT, "UTF8", ANY_TIME, POSTGRESQL_OWN);
    ignored("timezone", Formats.TEXT, "", ANY_TIME, POSTGRESQL_OWN);
    ignored("server_version", Formats.TEXT, "14.1", STARTUP, POSTGRESQL_OWN);
    ignored("server_version_num", Formats.TEXT, "140001", STARTUP, POSTGRESQL_OWN);

    // To ignore these would drop the user's own code without a word.
    refused("credentialsProvider");
    refused("channelProvider");
    refused("grpc_interceptor_provider");
  }

  private Settings() {}

  /** Returns every setting, with those that are accepted only for compatibility. */
  public static List<Setting<?>> all() {
    return ALL;
  }

  /**
   * Finds a setting by any of its spellings. Case, underscores and the prefix {@code spanner.} do
   * not matter.
   *
   * @throws SpannerException with the nearest name, if there is no such setting
   */
  public static Setting<?> named(String name) {
    return SettingNames.named(name);
  }

  /**
   * Reads a setting's name and value as a URL gives them.
   *
   * @throws SpannerException with the nearest name or the allowed values
   */
  public static Option<?> option(String name, String text) {
    return SettingNames.option(name, text);
  }

  private static Setting<Boolean> flag(String names, boolean value, When when, String description) {
    return row(names, Formats.BOOLEAN, value, when, description);
  }

  private static <T> void ignored(String name, Format<T> format, T value) {
    ignored(name, format, value, STARTUP, 0);
  }

  private static <T> void ignored(String name, Format<T> format, T value, When when, int traits) {
    row(name, format, value, when, traits | IGNORED, "Accepted for compatibility; has no effect.");
  }

  private static void refused(String name) {
    row(name, Formats.TEXT, "", STARTUP, REFUSED, "Not supported: Crowfoot loads no such class.");
  }

  private static <T> Setting<T> row(
      String names, Format<T> format, T value, When when, String description) {
    return row(names, format, value, when, 0, description);
  }

  private static <T> Setting<T> row(
      String names, Format<T> format, T value, When when, int traits, String description) {
    Setting<T> setting =
        new Setting<>(TABLE.size(), names, format, value, when, traits, description);
    TABLE.add(setting);
    return setting;
  }
}
