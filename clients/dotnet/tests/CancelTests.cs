using System;
using System.Data;
using System.Data.Common;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class CancelTests
    {
        public static void ATokenCancelsTheRequestAndKeepsTheConnection()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                Task call = rig.Command("UPDATE t").ExecuteNonQueryAsync(source.Token);
                Sent execute = rig.Peer.Expect(Op.Execute);
                source.Cancel();
                rig.Peer.Expect(Op.Cancel, execute);
                rig.Peer.Error(execute.Id, SpannerErrorCode.Cancelled);
                Check.Equal(source.Token, Check.Throws<OperationCanceledException>(call.Await).CancellationToken);
                Check.Equal(true, call.IsCanceled);
                rig.CheckInStep();
            }
        }

        public static void ATokenThatIsAlreadyCancelledSendsNothing()
        {
            using (var rig = new Rig(Mode.Async))
            {
                var token = new CancellationToken(true);
                CrowfootTransaction transaction = rig.Begin();
                Sent execute;
                DbDataReader reader = rig.OpenReader(rig.Command("SELECT n"), out execute, 1, 2);
                Task[] calls =
                {
                    new CrowfootConnection(rig.Server.Url).OpenAsync(token),
                    rig.Command("UPDATE t").ExecuteNonQueryAsync(token),
                    rig.Command("SELECT 1").ExecuteScalarAsync(token),
                    rig.Command("SELECT 1").ExecuteReaderAsync(token),
                    new CrowfootBatch(rig.Connection).ExecuteAsync(token),
                    rig.Connection.WriteAsync(new Mutation[0], token),
                    reader.ReadAsync(token),
                    reader.NextResultAsync(token),
                    transaction.CommitAsync(token),
                    transaction.RollbackAsync(token),
                };
                Check.True(Array.TrueForAll(calls, call => call.IsCanceled), "every call is cancelled");
                Check.Equal(rig.Connection, transaction.Connection);
                Check.Equal(1L, reader.GetInt64(0));
                rig.CheckInStep();
            }
        }

        public static void ACancelThatComesTooLateGivesTheTrueOutcome()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                CrowfootTransaction transaction = rig.Begin();
                Task commit = transaction.CommitAsync(source.Token);
                Sent sent = rig.Peer.Expect(Op.Commit);
                source.Cancel();
                rig.Peer.Expect(Op.Cancel, sent);
                rig.Peer.Committed(sent);
                commit.Await();
                Check.Equal(new SpannerTimestamp(1700000000, 5), transaction.CommitTimestamp);
                rig.CheckInStep();
            }
        }

        public static void ACancelledCommitIsUnknownIfTheServerSaysSo()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                Task commit = rig.Begin().CommitAsync(source.Token);
                Sent sent = rig.Peer.Expect(Op.Commit);
                source.Cancel();
                rig.Peer.Expect(Op.Cancel, sent);
                rig.Peer.Error(sent.Id, SpannerErrorCode.Cancelled, "maybe", Peer.CommitUnknown);
                Check.Equal(true, Check.Throws<CrowfootException>(commit.Await).IsCommitUnknown);

                Task<int> next = rig.Command("UPDATE t").ExecuteNonQueryAsync();
                rig.Peer.Error(rig.Peer.Expect(Op.Rollback).Id, SpannerErrorCode.FailedPrecondition);
                rig.Peer.Done(rig.Peer.Expect(Op.Execute), 1);
                Check.Equal(1, next.Await());
            }
        }

        public static void AServerThatIgnoresTheCancelLosesItsSocket()
        {
            foreach (string sql in new[] { "SELECT 1", "UPDATE t" })
            {
                using (var rig = new Rig(Mode.Async, "cancel_timeout=0.01"))
                using (var source = new CancellationTokenSource())
                {
                    Task call = rig.Command(sql).ExecuteNonQueryAsync(source.Token);
                    rig.Peer.Expect(Op.Execute);
                    source.Cancel();
                    Exception error = Check.Throws<Exception>(call.Await);
                    Check.True(sql == "SELECT 1" ? call.IsCanceled : ((CrowfootException)error).IsCommitUnknown, $"{error} fits {sql}");
                    Check.Equal(ConnectionState.Broken, rig.Connection.State);
                }
            }
        }

        public static void AWriteThatTheServerDoesNotReadCanBeCancelled(Mode mode)
        {
            using (var rig = new Rig(mode, "cancel_timeout=0.01"))
            {
                CrowfootCommand command = rig.Command("SELECT " + new string('1', 4 << 20));
                Task call = mode.NonQuery(command);
                Check.Eventually(() => rig.Peer.HasInput, "the write starts");
                command.Cancel();
                Check.Fails(SpannerErrorCode.Cancelled, call.Await, "had not answered");
            }
        }

        public static void ACancelNeverOvertakesItsRequest(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootCommand command = rig.Command("SELECT " + new string('1', 4 << 20));
                Task call = mode.NonQuery(command);
                Check.Eventually(() => rig.Peer.HasInput, "the write starts");
                command.Cancel();
                Sent execute = rig.Peer.Expect(Op.Execute);
                rig.Peer.Expect(Op.Cancel, execute);
                rig.Peer.Error(execute.Id, SpannerErrorCode.Cancelled);
                Check.Fails(SpannerErrorCode.Cancelled, call.Await);
                command.Cancel();
                rig.CheckInStep();
            }
        }

        public static void CancelReachesAReaderBetweenReads(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootCommand command = rig.Command("SELECT n");
                Sent execute;
                DbDataReader reader = rig.OpenReader(command, out execute, 1);
                command.Cancel();
                command.Cancel();
                rig.Peer.Expect(Op.Cancel, execute);
                rig.Peer.Error(execute.Id, SpannerErrorCode.Cancelled);
                Check.Fails(SpannerErrorCode.Cancelled, () => mode.Read(reader).Await());
                rig.CheckInStep();
            }
        }

        public static void DoneAfterACancelIsNotTheEndOfTheRows(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Func<string, long, Task<bool>> readOn = (sql, count) =>
                {
                    CrowfootCommand command = rig.Command(sql);
                    Sent execute;
                    DbDataReader reader = rig.OpenReader(command, out execute, 1);
                    command.Cancel();
                    rig.Peer.Expect(Op.Cancel, execute);
                    rig.Peer.Done(execute, count);
                    return mode.Read(reader);
                };
                Check.Fails(SpannerErrorCode.Cancelled, () => readOn("SELECT n", -1).Await());
                Check.Equal(true, Check.Fails(SpannerErrorCode.DataLoss, () => readOn("DELETE t THEN RETURN n", 2).Await(), "took effect").IsCommitUnknown);
                Check.Equal(false, readOn("DELETE t THEN RETURN n", 1).Await());

                CrowfootCommand query = rig.Command("SELECT n");
                Task scalar = mode.Scalar(query);
                Sent sent = rig.Peer.Expect(Op.Execute);
                query.Cancel();
                rig.Peer.Expect(Op.Cancel, sent);
                rig.Peer.Done(sent);
                Check.Fails(SpannerErrorCode.Cancelled, scalar.Await);
            }
        }

        public static void ATokenStopsARead()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                Sent execute;
                Task read = rig.OpenReader(rig.Command("SELECT n"), out execute, 1).ReadAsync(source.Token);
                source.Cancel();
                rig.Peer.Expect(Op.Cancel, execute);
                rig.Peer.Error(execute.Id, SpannerErrorCode.Cancelled);
                Check.Throws<OperationCanceledException>(read.Await);
                rig.CheckInStep();
            }
        }

        public static void ATokenIsForgottenWhenItsCallEnds()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                Task call = rig.Command("SELECT n").ExecuteReaderAsync(source.Token);
                rig.Peer.Result(rig.Peer.Expect(Op.Execute), 1);
                call.Await();
                source.Cancel();
                rig.CheckInStep();
            }
        }

        public static void ACommandTimeoutCancelsTheRequest()
        {
            using (var rig = new Rig(Mode.Sync))
            {
                CrowfootCommand command = rig.Command("UPDATE t");
                command.CommandTimeout = 1;
                Task call = Mode.Sync.NonQuery(command);
                Sent execute = rig.Peer.Expect(Op.Execute);
                rig.Peer.Expect(Op.Cancel, execute);
                rig.Peer.Error(execute.Id, SpannerErrorCode.Cancelled);
                Check.Fails(SpannerErrorCode.DeadlineExceeded, call.Await, "timed out");
                rig.CheckInStep();
            }
        }

        public static void AStoppedRollbackEndsTheSocket()
        {
            using (var rig = new Rig(Mode.Async))
            using (var source = new CancellationTokenSource())
            {
                Task rollback = rig.Begin().RollbackAsync(source.Token);
                rig.Peer.Expect(Op.Rollback);
                source.Cancel();
                rig.Peer.ExpectEnd();
                Check.Throws<OperationCanceledException>(rollback.Await);
            }
        }

        public static void ATokenStopsOpening()
        {
            using (var server = new FakeServer())
            using (var source = new CancellationTokenSource())
            {
                var connection = new CrowfootConnection(server.Url);
                Task opening = connection.OpenAsync(source.Token);
                Peer peer = server.Accept();
                peer.Expect(Op.Startup);
                source.Cancel();
                Check.Equal(source.Token, Check.Throws<OperationCanceledException>(opening.Await).CancellationToken);
                peer.ExpectEnd();
                Check.Equal(ConnectionState.Closed, connection.State);
            }
        }

        public static void OpeningHasADeadline(Mode mode)
        {
            using (var server = new FakeServer())
            {
                Task opening = mode.Open(new CrowfootConnection(server.Url + ";open_timeout=0.02"));
                Check.Fails(SpannerErrorCode.DeadlineExceeded, opening.Await, "Opening the connection timed out");
            }
        }

        public static void ASecondCallIsRefusedAndCloseEndsTheFirst(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Task call = mode.NonQuery(rig.Command("UPDATE t"));
                rig.Peer.Expect(Op.Execute);
                Check.Throws<InvalidOperationException>(() => mode.NonQuery(rig.Command("SELECT 1")).Await(), "busy");
                mode.Close(rig.Connection).Await();
                Check.Equal(true, Check.Throws<CrowfootException>(call.Await, "was closed").IsCommitUnknown);
                rig.Peer.ExpectEnd();
                Check.Equal(ConnectionState.Closed, rig.Connection.State);
            }
        }
    }
}
