using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Threading;
using System.Threading.Tasks;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>One statement of any kind: a query, DML, DDL, or one that Crowfoot runs itself, such as SET.</summary>
    public sealed class CrowfootCommand : DbCommand
    {
        private string text;
        private int timeoutSeconds;
        private volatile Request latest;

        public CrowfootCommand()
            : this("")
        {
        }

        public CrowfootCommand([AllowNull] string commandText, [AllowNull] CrowfootConnection connection = null)
        {
            text = commandText ?? "";
            Connection = connection;

            // A command holds nothing for the finalizer of its base class to free.
            GC.SuppressFinalize(this);
        }

        [AllowNull]
        public override string CommandText
        {
            get { return text; }
            set { text = value ?? ""; }
        }

        /// <summary>
        /// Seconds that executing, and then each wait for more rows, may take. The default, 0, leaves
        /// the limit to the setting <c>statement_timeout</c>.
        /// </summary>
        public override int CommandTimeout
        {
            get { return timeoutSeconds; }
            set { timeoutSeconds = CheckTimeout(value); }
        }

        public override CommandType CommandType
        {
            get
            {
                return CommandType.Text;
            }

            set
            {
                if (value != CommandType.Text)
                {
                    throw new NotSupportedException($"A command is SQL text; {value} is not supported.");
                }
            }
        }

        public override bool DesignTimeVisible { get; set; }

        public override UpdateRowSource UpdatedRowSource { get; set; }

        [AllowNull, MaybeNull]
        public new CrowfootConnection Connection { get; set; }

        /// <summary>Optional. If set, the command refuses to run outside this transaction.</summary>
        [AllowNull, MaybeNull]
        public new CrowfootTransaction Transaction { get; set; }

        public new CrowfootParameterCollection Parameters { get; } = new CrowfootParameterCollection();

        /// <summary>Settings for this statement alone, such as <c>statement_tag</c> or <c>rpc_priority</c>.</summary>
        public IDictionary<string, string> Options { get; } = new Dictionary<string, string>();

        /// <summary>The last run's update count, which may exceed an int; -1 if it has none or has not ended.</summary>
        public long UpdateCount => latest?.Final?.Count ?? -1;

        /// <summary>When the last run committed, if it was a write outside a transaction.</summary>
        public SpannerTimestamp? CommitTimestamp => latest?.Final?.CommitTimestamp;

        /// <summary>The snapshot that the last run read, once it has ended, if it was a read without locks.</summary>
        public SpannerTimestamp? ReadTimestamp => latest?.Final?.ReadTimestamp;

        protected override DbConnection DbConnection
        {
            get { return Connection; }
            set { Connection = (CrowfootConnection)value; }
        }

        protected override DbTransaction DbTransaction
        {
            get { return Transaction; }
            set { Transaction = (CrowfootTransaction)value; }
        }

        protected override DbParameterCollection DbParameterCollection => Parameters;

        private TimeSpan Limit => TimeSpan.FromSeconds(timeoutSeconds);

        /// <summary>Asks, from any thread, that the run or its open reader stop. A late call does nothing.</summary>
        public override void Cancel() => latest?.Watch.Cancel();

        /// <summary>Only checks the command, since Spanner caches plans by itself.</summary>
        public override void Prepare() => RequireLease(Connection);

        public new CrowfootParameter CreateParameter() => new CrowfootParameter();

        /// <summary>Returns the update count, at most <see cref="int.MaxValue"/>, or -1 for all but DML.</summary>
        public override int ExecuteNonQuery() => NonQuery(CancellationToken.None, async: false).Completed();

        public override Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken) => NonQuery(cancellationToken, async: true);

        [return: MaybeNull]
        public override object ExecuteScalar() => Scalar(CancellationToken.None, async: false).Completed();

        public override Task<object> ExecuteScalarAsync(CancellationToken cancellationToken) => Scalar(cancellationToken, async: true);

        public new CrowfootDataReader ExecuteReader() => ExecuteReader(CommandBehavior.Default);

        public new CrowfootDataReader ExecuteReader(CommandBehavior behavior) =>
            (CrowfootDataReader)Reader(behavior, CancellationToken.None, async: false).Completed();

        internal static int CheckTimeout(int seconds) =>
            seconds >= 0 ? seconds : throw new ArgumentOutOfRangeException(nameof(seconds), "A timeout cannot be negative.");

        internal static int Saturate(long count) => (int)Math.Min(count, int.MaxValue);

        internal Lease RequireLease(CrowfootConnection connection)
        {
            Lease lease = (connection ?? throw new InvalidOperationException("The command has no Connection.")).Lease;
            if (Transaction != null && Transaction != lease.Transaction)
            {
                throw new InvalidOperationException("The command's Transaction has ended or belongs to another connection.");
            }
            return lease;
        }

        protected override DbParameter CreateDbParameter() => CreateParameter();

        protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) => ExecuteReader(behavior);

        protected override Task<DbDataReader> ExecuteDbDataReaderAsync(CommandBehavior behavior, CancellationToken cancellationToken) =>
            Reader(behavior, cancellationToken, async: true);

        private async Task<int> NonQuery(CancellationToken token, bool async)
        {
            Lease lease = RequireLease(Connection);
            Request request = Requests.Execute(this, false, SqlText.EffectOf(text));
            latest = request;
            Reply done = await lease.Call(request, Limit, token, async).ConfigureAwait(false);
            return Saturate(done.Count);
        }

        private async Task<object> Scalar(CancellationToken token, bool async)
        {
            Cursor cursor = await Open(false, token, async).ConfigureAwait(false);
            WireReader cell = cursor.TryAdvance() && cursor.Columns.Length > 0 ? cursor.Cell(0) : null;
            await cursor.Finish(token, async).ConfigureAwait(false);
            return cell == null ? null : FromSpanner.To<object>(cursor.Columns[0].Type, CellCodec.Read(cell, cursor.Columns[0].Type));
        }

        private async Task<DbDataReader> Reader(CommandBehavior behavior, CancellationToken token, bool async)
        {
            CrowfootConnection owned = (behavior & CommandBehavior.CloseConnection) != 0 ? Connection : null;
            Cursor cursor = await Open((behavior & CommandBehavior.SchemaOnly) != 0, token, async).ConfigureAwait(false);
            return new CrowfootDataReader(cursor, owned);
        }

        private async Task<Cursor> Open(bool schemaOnly, CancellationToken token, bool async)
        {
            Lease lease = RequireLease(Connection);
            Request request = schemaOnly ? Requests.Describe(this) : Requests.Execute(this, true, SqlText.EffectOf(text));
            latest = request;
            Reply first = await lease.Call(request, Limit, token, async).ConfigureAwait(false);
            return new Cursor(lease, request, first, Limit);
        }
    }
}
