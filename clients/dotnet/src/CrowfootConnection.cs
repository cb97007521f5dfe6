using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Threading;
using System.Threading.Tasks;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// A connection to Cloud Spanner through a Crowfoot server. It takes one call at a time, but
    /// several readers may be open, and another thread may close it or cancel its command.
    /// </summary>
    public sealed class CrowfootConnection : DbConnection
    {
        private const string DatabasesSegment = "/databases/";

        private readonly object gate = new object();
        private ConnectionSettings settings;
        private volatile ConnectionState state;
        private volatile Lease lease;

        // Identifies the Open that is under way, so that it can tell when Close has overtaken it.
        private object opening;

        public CrowfootConnection()
            : this("")
        {
        }

        public CrowfootConnection([AllowNull] string connectionString)
        {
            settings = ConnectionSettings.Parse(connectionString ?? "");
        }

        /// <summary>A Crowfoot URL, or ADO.NET's <c>Data Source=URL;name=value</c>.</summary>
        [AllowNull]
        public override string ConnectionString
        {
            get
            {
                return settings.Text;
            }

            set
            {
                ConnectionSettings parsed = ConnectionSettings.Parse(value ?? "");
                lock (gate)
                {
                    RequireClosed();
                    settings = parsed;
                }
            }
        }

        public override int ConnectionTimeout => (int)Math.Ceiling(settings.OpenTimeout.TotalSeconds);

        /// <summary>The database's id; empty if the server chooses it.</summary>
        public override string Database
        {
            get
            {
                int at = DataSource.LastIndexOf(DatabasesSegment, StringComparison.Ordinal);
                return at < 0 ? "" : DataSource.Substring(at + DatabasesSegment.Length);
            }
        }

        public override string DataSource => settings.DataSource;

        /// <summary>The version of the socket protocol. Spanner itself has none.</summary>
        public override string ServerVersion => Requests.Version.ToString(CultureInfo.InvariantCulture) + ".0";

        /// <summary>Broken once the socket has failed. Close the connection, and it can be opened again.</summary>
        public override ConnectionState State => state;

        /// <summary>The dialect of the open connection's database.</summary>
        public SpannerDialect Dialect => Lease.Ready.Dialect;

        /// <summary>What the server had to say about the open connection's settings.</summary>
        public IReadOnlyList<string> Warnings => Array.AsReadOnly(Lease.Ready.Warnings);

        internal Lease Lease => lease ?? throw new InvalidOperationException("The connection is not open.");

        protected override DbProviderFactory DbProviderFactory => CrowfootFactory.Instance;

        /// <summary>Closes the idle sockets of every connection string.</summary>
        public static void ClearAllPools() => SocketPool.CloseOlderThan(TimeSpan.Zero);

        public override void Open() => Open(CancellationToken.None, async: false).Completed();

        public override Task OpenAsync(CancellationToken cancellationToken) => Open(cancellationToken, async: true);

        /// <summary>Closes readers, rolls back, and returns the socket to the pool. It does not fail.</summary>
        public override void Close() => Close(async: false).Completed();

        public override Task CloseAsync() => Close(async: true);

        public override ValueTask DisposeAsync() => new ValueTask(CloseThenDispose());

        public override void ChangeDatabase(string databaseName) =>
            throw new NotSupportedException("A connection keeps its database. Open another connection.");

        public new CrowfootCommand CreateCommand() => new CrowfootCommand("", this);

        public new CrowfootTransaction BeginTransaction() => BeginTransaction(IsolationLevel.Unspecified);

        /// <summary>Begins a transaction. Levels below RepeatableRead run as Serializable.</summary>
        public new CrowfootTransaction BeginTransaction(IsolationLevel isolationLevel) =>
            BeginTransaction(isolationLevel, new Dictionary<string, string>());

        /// <summary>
        /// Begins a transaction with settings of its own, such as <c>transaction_tag</c>. Nothing is sent
        /// before its first statement, which is where a bad setting is reported.
        /// </summary>
        public CrowfootTransaction BeginTransaction(IsolationLevel isolationLevel, IEnumerable<KeyValuePair<string, string>> options) =>
            new CrowfootTransaction(this, isolationLevel, options ?? throw new ArgumentNullException(nameof(options)));

        /// <summary>Begins a snapshot that takes no locks, at a staleness such as <c>EXACT_STALENESS 10s</c>.</summary>
        public CrowfootTransaction BeginReadOnlyTransaction([AllowNull] string staleness = null)
        {
            var options = new Dictionary<string, string> { ["readonly"] = "true" };
            if (staleness != null)
            {
                options["read_only_staleness"] = staleness;
            }
            return BeginTransaction(IsolationLevel.Unspecified, options);
        }

        /// <summary>
        /// Commits mutations and returns the commit's timestamp. In a transaction it buffers them until
        /// the commit, and returns null.
        /// </summary>
        public SpannerTimestamp? Write(params Mutation[] mutations) => Write((IEnumerable<Mutation>)mutations);

        /// <inheritdoc cref="Write(Mutation[])"/>
        public SpannerTimestamp? Write(IEnumerable<Mutation> mutations) =>
            Write(mutations, CancellationToken.None, async: false).Completed();

        /// <inheritdoc cref="Write(Mutation[])"/>
        public Task<SpannerTimestamp?> WriteAsync(IEnumerable<Mutation> mutations, CancellationToken cancellationToken = default) =>
            Write(mutations, cancellationToken, async: true);

        /// <summary>Checks that the Crowfoot server answers. It makes no call to Spanner.</summary>
        public void Ping() => Ping(CancellationToken.None, async: false).Completed();

        /// <inheritdoc cref="Ping()"/>
        public Task PingAsync(CancellationToken cancellationToken = default) => Ping(cancellationToken, async: true);

        internal async Task Close(bool async)
        {
            Lease closing;
            ConnectionState before;
            lock (gate)
            {
                closing = lease;
                before = state;
                lease = null;
                opening = null;
                state = ConnectionState.Closed;
            }
            if (closing != null)
            {
                await closing.Release(async).ConfigureAwait(false);
                OnStateChange(new StateChangeEventArgs(before, ConnectionState.Closed));
            }
        }

        protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel) => BeginTransaction(isolationLevel);

        protected override DbCommand CreateDbCommand() => CreateCommand();

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                Close();
            }
            base.Dispose(disposing);
        }

        private async Task Open(CancellationToken token, bool async)
        {
            token.ThrowIfCancellationRequested();
            var attempt = new object();
            ConnectionSettings chosen = StartOpening(attempt);
            Lease opened;
            try
            {
                Channel channel = SocketPool.Take(chosen.Text);
                if (channel == null)
                {
                    channel = await Dialer.Dial(chosen, token, async).ConfigureAwait(false);
                }
                opened = new Lease(channel, chosen, OnBroken);
            }
            catch
            {
                FinishOpening(attempt, null);
                throw;
            }
            if (!FinishOpening(attempt, opened))
            {
                await opened.Release(async).ConfigureAwait(false);
                throw Errors.Closed();
            }
            OnStateChange(new StateChangeEventArgs(ConnectionState.Closed, ConnectionState.Open));
        }

        private ConnectionSettings StartOpening(object attempt)
        {
            lock (gate)
            {
                RequireClosed();
                if (settings.Address == null && settings.DataSource.Length == 0)
                {
                    throw new InvalidOperationException("The connection string names neither a database nor a socket.");
                }
                if (settings.Enlist && System.Transactions.Transaction.Current != null)
                {
                    // Ignoring the scope would commit each statement of work that its author takes for atomic.
                    throw new NotSupportedException(
                        "Crowfoot cannot join a TransactionScope. Use BeginTransaction, or set Enlist=false to stay outside it.");
                }
                opening = attempt;
                state = ConnectionState.Connecting;
                return settings;
            }
        }

        private bool FinishOpening(object attempt, Lease opened)
        {
            lock (gate)
            {
                if (opening != attempt)
                {
                    return false;
                }
                lease = opened;
                state = opened == null ? ConnectionState.Closed : ConnectionState.Open;
                return true;
            }
        }

        private void RequireClosed()
        {
            if (state != ConnectionState.Closed)
            {
                throw new InvalidOperationException($"The connection's state is {state}. Close it first.");
            }
        }

        private void OnBroken()
        {
            lock (gate)
            {
                if (state != ConnectionState.Open || !lease.IsBroken)
                {
                    return;
                }
                state = ConnectionState.Broken;
            }
            OnStateChange(new StateChangeEventArgs(ConnectionState.Open, ConnectionState.Broken));
        }

        private async Task CloseThenDispose()
        {
            await Close(async: true).ConfigureAwait(false);
            Dispose();
        }

        private async Task<SpannerTimestamp?> Write(IEnumerable<Mutation> mutations, CancellationToken token, bool async)
        {
            Request request = Requests.Mutate(mutations ?? throw new ArgumentNullException(nameof(mutations)));
            Reply reply = await Lease.Call(request, TimeSpan.Zero, token, async).ConfigureAwait(false);
            return reply.CommitTimestamp;
        }

        private async Task Ping(CancellationToken token, bool async) =>
            await Lease.Call(Requests.Plain(FrameType.Ping), settings.CancelTimeout, token, async).ConfigureAwait(false);
    }
}
