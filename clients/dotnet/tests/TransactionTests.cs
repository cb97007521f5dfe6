using System;
using System.Collections.Generic;
using System.Data;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class TransactionTests
    {
        public static void BeginTravelsWithTheFirstStatement(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                var options = new Dictionary<string, string> { ["transaction_tag"] = "x" };
                rig.Connection.BeginTransaction(IsolationLevel.Snapshot, options);
                Check.Equal(false, rig.Peer.HasInput);
                Task<int> update = mode.NonQuery(rig.Command("UPDATE t"));
                Sent begin = rig.Peer.Expect(Op.Begin);
                Sent execute = rig.Peer.Expect(Op.Execute);
                Check.Equal(Peer.Pack(2, "isolation_level", "REPEATABLE_READ", "transaction_tag", "x"), begin.Payload);
                rig.Peer.Ok(begin);
                rig.Peer.Done(execute, 5000000000);
                Check.Equal(int.MaxValue, update.Await());
                Check.Throws<InvalidOperationException>(() => rig.Connection.BeginTransaction(), "already has");
            }
        }

        public static void AWeakerLevelRunsAsSerializable()
        {
            using (var rig = new Rig(Mode.Async))
            {
                Check.Throws<ArgumentOutOfRangeException>(() => rig.Connection.BeginTransaction(IsolationLevel.Chaos));
                CrowfootTransaction transaction = rig.Connection.BeginTransaction(IsolationLevel.ReadCommitted);
                Check.Equal(IsolationLevel.Serializable, transaction.IsolationLevel);
                transaction.CommitAsync();
                Check.Equal(Peer.Pack(1, "isolation_level", "SERIALIZABLE"), rig.Peer.Expect(Op.Begin).Payload);
            }
        }

        public static void AFailedBeginIsReportedAndRolledBack(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootTransaction transaction = rig.Connection.BeginReadOnlyTransaction("soon");
                Task query = mode.Scalar(rig.Command("SELECT 1"));
                rig.Peer.Error(rig.Peer.Expect(Op.Begin).Id, SpannerErrorCode.InvalidArgument, "bad staleness");
                rig.Peer.Error(rig.Peer.Expect(Op.Execute).Id, SpannerErrorCode.FailedPrecondition);
                Check.Fails(SpannerErrorCode.InvalidArgument, query.Await, "bad staleness");
                Task disposing = mode.Close(transaction);
                rig.Peer.Ok(rig.Peer.Expect(Op.Rollback));
                disposing.Await();
                Check.Equal(null, transaction.Connection);
            }
        }

        public static void AFailedCommitEndsTheTransaction(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootTransaction transaction = rig.Begin();
                Task commit = mode.Commit(transaction);
                rig.Peer.Error(rig.Peer.Expect(Op.Commit).Id, SpannerErrorCode.Aborted, "changed", Peer.ResultChanged);
                CrowfootException error = Check.Fails(SpannerErrorCode.Aborted, commit.Await);
                Check.True(error.IsResultChanged && error.IsTransient && !error.IsCommitUnknown, "it can be run again");
                mode.Rollback(transaction).Await();
                mode.Close(transaction).Await();
                rig.CheckInStep();
            }
        }

        public static void AnEndedTransactionCannotTouchLaterWork(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootTransaction first = rig.Begin();
                Task commit = mode.Commit(first);
                rig.Peer.Committed(rig.Peer.Expect(Op.Commit));
                commit.Await();
                Check.Throws<InvalidOperationException>(mode.Rollback(first).Await, "has been committed");

                CrowfootTransaction second = rig.Begin();
                mode.Close(first).Await();
                rig.Close();
                rig.Connection.Open();
                CrowfootCommand update = rig.Command("UPDATE t");
                update.Transaction = second;
                Check.Throws<InvalidOperationException>(() => mode.NonQuery(update).Await(), "Transaction has ended");
                Check.Throws<InvalidOperationException>(mode.Commit(second).Await, "has ended");
                mode.Close(second).Await();
                rig.CheckInStep();
            }
        }

        public static void ASavepointsNameCannotCarrySql()
        {
            using (var rig = new Rig(Mode.Async))
            {
                CrowfootTransaction transaction = rig.Begin();
                Check.Throws<ArgumentException>(() => transaction.Save("a; COMMIT"), "savepoint's name");
                rig.CheckInStep();
            }
        }

        public static void AnAmbientTransactionIsRefusedUnlessEnlistIsOff()
        {
            using (var server = new FakeServer())
            using (new System.Transactions.TransactionScope())
            {
                Check.Throws<NotSupportedException>(new CrowfootConnection(server.Url).Open, "TransactionScope");
                var outside = new CrowfootConnection(server.Url + ";Enlist=false");
                server.Open(Mode.Async, outside);
                Check.Equal(ConnectionState.Open, outside.State);
            }
        }
    }
}
