using System;
using System.Collections.Generic;
using System.Threading;
using System.Threading.Tasks;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// Statements, all DML or all DDL, that run in one call to Spanner. Outside a transaction, DML
    /// commits as a whole or not at all.
    /// </summary>
    public sealed class CrowfootBatch
    {
        private readonly CrowfootConnection connection;
        private int timeoutSeconds;
        private volatile Request latest;

        public CrowfootBatch(CrowfootConnection connection)
        {
            this.connection = connection ?? throw new ArgumentNullException(nameof(connection));
        }

        /// <summary>The statements. Their own Connection and CommandTimeout play no part.</summary>
        public IList<CrowfootCommand> Commands { get; } = new List<CrowfootCommand>();

        /// <summary>Seconds that the batch may take. The default, 0, leaves it to <c>statement_timeout</c>.</summary>
        public int Timeout
        {
            get { return timeoutSeconds; }
            set { timeoutSeconds = CrowfootCommand.CheckTimeout(value); }
        }

        /// <summary>When the last run committed, if it was DML outside a transaction.</summary>
        public SpannerTimestamp? CommitTimestamp => latest?.Final?.CommitTimestamp;

        /// <summary>Adds a statement and returns it, to be given its parameters.</summary>
        public CrowfootCommand Add(string commandText)
        {
            var command = new CrowfootCommand(commandText);
            Commands.Add(command);
            return command;
        }

        /// <summary>Returns each update count, 0 for DDL. For a failure see <see cref="CrowfootException.UpdateCounts"/>.</summary>
        public long[] Execute() => Execute(CancellationToken.None, async: false).Completed();

        /// <inheritdoc cref="Execute()"/>
        public Task<long[]> ExecuteAsync(CancellationToken cancellationToken = default) => Execute(cancellationToken, async: true);

        /// <summary>Asks, from any thread, that the run stop. A late call does nothing.</summary>
        public void Cancel() => latest?.Watch.Cancel();

        private async Task<long[]> Execute(CancellationToken token, bool async)
        {
            Lease lease = connection.Lease;
            foreach (CrowfootCommand command in Commands)
            {
                (command ?? throw new InvalidOperationException("A command in the batch is null.")).RequireLease(connection);
            }
            Request request = Requests.ExecuteBatch(Commands);
            latest = request;
            Reply reply = await lease.Call(request, TimeSpan.FromSeconds(timeoutSeconds), token, async).ConfigureAwait(false);
            return reply.Counts;
        }
    }
}
