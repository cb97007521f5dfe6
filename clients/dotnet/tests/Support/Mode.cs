using System;
using System.Data;
using System.Data.Common;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>
    /// Starts a call in its blocking or its async form. An async call starts on the test's own thread,
    /// which then plays the server, so one that blocked would never get its reply.
    /// </summary>
    internal sealed class Mode
    {
        public static readonly Mode Sync = new Mode();
        public static readonly Mode Async = new Mode();
        public static readonly Mode[] Both = { Sync, Async };

        public static Task<T> OnThread<T>(Func<T> work) =>
            Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        public Task<T> Get<T>(Func<T> sync, Func<Task<T>> async) => this == Async ? async() : OnThread(sync);

        public Task Do(Action sync, Func<Task> async) =>
            this == Async ? async() : Task.Factory.StartNew(sync, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        public Task Open(DbConnection connection) => Do(connection.Open, () => connection.OpenAsync());

        public Task Close(DbConnection connection) => Do(connection.Dispose, () => connection.DisposeAsync().AsTask());

        public Task<int> NonQuery(DbCommand command) => Get(command.ExecuteNonQuery, () => command.ExecuteNonQueryAsync());

        public Task<object> Scalar(DbCommand command) => Get(command.ExecuteScalar, () => command.ExecuteScalarAsync());

        public Task<DbDataReader> Reader(DbCommand command, CommandBehavior behavior = CommandBehavior.Default) =>
            Get(() => command.ExecuteReader(behavior), () => command.ExecuteReaderAsync(behavior));

        public Task<bool> Read(DbDataReader reader) => Get(reader.Read, () => reader.ReadAsync());

        public Task Close(DbDataReader reader) => Do(reader.Dispose, () => reader.DisposeAsync().AsTask());

        public Task Commit(DbTransaction transaction) => Do(transaction.Commit, () => transaction.CommitAsync());

        public Task Rollback(DbTransaction transaction) => Do(transaction.Rollback, () => transaction.RollbackAsync());

        public Task Close(DbTransaction transaction) => Do(transaction.Dispose, () => transaction.DisposeAsync().AsTask());

        public Task<long[]> Execute(CrowfootBatch batch) => Get(batch.Execute, () => batch.ExecuteAsync());

        public Task<SpannerTimestamp?> Write(CrowfootConnection connection, params Mutation[] mutations) =>
            Get(() => connection.Write(mutations), () => connection.WriteAsync(mutations));

        public override string ToString() => this == Async ? "(async)" : "(sync)";
    }
}
