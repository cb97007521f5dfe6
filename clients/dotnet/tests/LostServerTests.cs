using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Linq;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>What a caller learns when the socket ends or the server talks nonsense, and that nothing is resent.</summary>
    internal static class LostServerTests
    {
        public static void AnUnansweredCommitIsUnknown(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootTransaction transaction = rig.Begin();
                Task commit = mode.Commit(transaction);
                rig.Peer.Expect(Op.Commit);
                CheckOutcome(rig, commit, unknown: true);
                mode.Rollback(transaction).Await();
                Check.Throws<InvalidOperationException>(() => mode.Commit(transaction).Await(), "has ended");
            }
        }

        public static void OutsideATransactionAllButAQueryIsUnknown(Mode mode)
        {
            string[] writes =
            {
                "UPDATE t", "/* SELECT */ insert t", "-- SELECT\nDELETE t", "CREATE TABLE t", "RUN BATCH", "COMMIT", "CALL p()",
                "/* /* */ SELECT */ UPDATE t", "@{a='} SELECT'} UPDATE t", "-- a\rUPDATE t\nSELECT 1",
            };
            string[] queries = { "SELECT 1", " (select 1)", "# a\r\n/* b */ @{c=d} WITH t", "SHOW VARIABLE a" };
            foreach (string sql in writes.Concat(queries))
            {
                using (var rig = new Rig(mode))
                {
                    Task call = mode.NonQuery(rig.Command(sql));
                    rig.Peer.Expect(Op.Execute);
                    CheckOutcome(rig, call, unknown: writes.Contains(sql));
                }
            }
        }

        public static void BatchesAndMutationsAreUnknownOnlyOutsideATransaction(Mode mode)
        {
            foreach (bool inside in new[] { false, true })
            {
                foreach (Op op in new[] { Op.ExecuteBatch, Op.Mutate, Op.Execute })
                {
                    using (var rig = new Rig(mode))
                    {
                        CrowfootTransaction transaction = inside ? rig.Begin() : null;
                        var batch = new CrowfootBatch(rig.Connection);
                        batch.Add("UPDATE t");
                        Task call = op == Op.ExecuteBatch ? mode.Execute(batch)
                            : op == Op.Execute ? mode.NonQuery(rig.Command("UPDATE t"))
                            : (Task)mode.Write(rig.Connection, Mutation.Delete("t", KeySet.All));
                        rig.Peer.Expect(op);
                        CheckOutcome(rig, call, unknown: !inside);
                        if (inside)
                        {
                            Check.Fails(SpannerErrorCode.Unavailable, () => mode.Commit(transaction).Await());
                        }
                    }
                }
            }
        }

        public static void TextThatMayEndTheTransactionPutsWritesInDoubt(Mode mode)
        {
            foreach (bool answered in new[] { false, true })
            {
                using (var rig = new Rig(mode))
                {
                    rig.Begin();
                    Task call = mode.NonQuery(rig.Command("commit"));
                    Sent commit = rig.Peer.Expect(Op.Execute);
                    if (answered)
                    {
                        rig.Peer.Done(commit);
                        call.Await();
                        call = mode.NonQuery(rig.Command("UPDATE t"));
                        rig.Peer.Expect(Op.Execute);
                    }
                    CheckOutcome(rig, call, unknown: true);
                }
            }
        }

        public static void ABrokenResultNeverLooksComplete(Mode mode)
        {
            foreach (string sql in new[] { "SELECT n", "INSERT t THEN RETURN n" })
            {
                using (var rig = new Rig(mode))
                {
                    Sent execute;
                    DbDataReader reader = rig.OpenReader(rig.Command(sql), out execute, 1);
                    rig.Peer.Raw(Peer.Pack((byte)Op.Rows, execute.Id, 13, 1));
                    CheckOutcome(rig, mode.Read(reader), unknown: sql[0] == 'I');
                    Check.Throws<InvalidOperationException>(() => mode.Read(reader).Await(), "has failed");
                    mode.Close(reader).Await();
                }
            }
        }

        public static void ACommitToAServerThatHasGoneFailsForSure(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                CrowfootTransaction transaction = rig.Begin();
                rig.Peer.Error(0, SpannerErrorCode.Unavailable, "draining", Peer.Fatal);
                Check.Equal(true, Check.Fails(SpannerErrorCode.Unavailable, mode.Commit(transaction).Await, "draining").IsTransient);
                rig.Peer.ExpectEnd();
            }
        }

        public static void AFatalStatusLeavesASentWriteUnknown(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Task call = mode.NonQuery(rig.Command("UPDATE t"));
                rig.Peer.Expect(Op.Execute);
                rig.Peer.Error(0, SpannerErrorCode.Unavailable, "draining", Peer.Fatal);
                Check.Equal(true, Check.Fails(SpannerErrorCode.Unknown, call.Await, "draining").IsCommitUnknown);
                rig.Peer.ExpectEnd();
            }
        }

        public static void TheReasonForClosingInMidWriteIsReported(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Task call = mode.NonQuery(rig.Command("SELECT " + new string('1', 4 << 20)));
                rig.Peer.Error(0, SpannerErrorCode.ResourceExhausted, "frame too large", Peer.Fatal);
                rig.Peer.Dispose();
                Check.Fails(SpannerErrorCode.ResourceExhausted, call.Await, "frame too large");
            }
        }

        public static void ABrokenConnectionOpensAgainOnANewSocket(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                var states = new List<ConnectionState>();
                rig.Connection.StateChange += (sender, change) => states.Add(change.CurrentState);
                CrowfootTransaction transaction = rig.Begin();
                rig.Peer.Dispose();
                mode.Rollback(transaction).Await();
                Check.Fails(SpannerErrorCode.Unavailable, () => rig.Connection.BeginTransaction());
                Check.Throws<InvalidOperationException>(rig.Connection.Open, "Broken");
                rig.Connection.Close();
                Check.Equal(false, rig.Server.Open(mode, rig.Connection).HasInput);
                Check.Equal(new[] { ConnectionState.Broken, ConnectionState.Closed, ConnectionState.Open }, states.ToArray());
            }
        }

        public static void MalformedRepliesBreakTheConnection(Mode mode)
        {
            byte[] deep = Enumerable.Repeat((byte)8, 5000).ToArray();
            var faults = new Action<Peer, Sent>[]
            {
                (peer, to) => peer.Raw(System.Text.Encoding.ASCII.GetBytes("HTTP/1.1 400 Bad Request\r\n")),
                (peer, to) => peer.Raw(Peer.Pack((byte)Op.Rows, to.Id, -1)),
                (peer, to) => peer.Done(new Sent { Id = to.Id + 1 }),
                (peer, to) => peer.Ok(to),
                (peer, to) => peer.Rows(to, 1),
                (peer, to) => peer.Send(Op.Done, to.Id, (byte)1, 0L),
                (peer, to) => peer.Send(Op.Done, to.Id, (byte)1, 0L, new byte[3]),
                (peer, to) => peer.Send(Op.Done, to.Id, (byte)1, 0L, (byte)1, 0L, 1000000000, (byte)0),
                (peer, to) => peer.Send(Op.Columns, to.Id, int.MaxValue),
                (peer, to) => peer.Send(Op.Columns, to.Id, 1, "n", (byte)0x55),
                (peer, to) => peer.Send(Op.Columns, to.Id, 1, "n", deep, (byte)2),
                (peer, to) => { peer.Result(to); peer.Result(to); },
                (peer, to) => { peer.Result(to); peer.Send(Op.Rows, to.Id, 0); },
                (peer, to) => { peer.Result(to); peer.Send(Op.Rows, to.Id, int.MaxValue, (byte)0); },
                (peer, to) => { peer.Result(to); peer.Send(Op.Rows, to.Id, 1, (byte)2, 0L); },
                (peer, to) => { peer.Result(to); peer.Send(Op.Rows, to.Id, 1, (byte)1, 0); },
            };
            foreach (Action<Peer, Sent> fault in faults)
            {
                using (var rig = new Rig(mode))
                {
                    Task call = mode.Reader(rig.Command("SELECT n"));
                    fault(rig.Peer, rig.Peer.Expect(Op.Execute));
                    Check.Fails(SpannerErrorCode.Internal, call.Await, "broke the protocol");
                    Check.Equal(ConnectionState.Broken, rig.Connection.State);
                }
            }
        }

        public static void RowsBeyondTheCreditAreRefused(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Task call = mode.NonQuery(rig.Command("SELECT n"));
                rig.Peer.Result(rig.Peer.Expect(Op.Execute), 1);
                Check.Fails(SpannerErrorCode.Internal, call.Await, "Rows is out of place");
            }
        }

        private static void CheckOutcome(Rig rig, Task call, bool unknown)
        {
            rig.Peer.Dispose();
            CrowfootException error = Check.Fails(unknown ? SpannerErrorCode.Unknown : SpannerErrorCode.Unavailable, call.Await, "was lost");
            Check.Equal(unknown, error.IsCommitUnknown);
            Check.Equal(!unknown, error.IsTransient);
            Check.Equal(unknown ? "08007" : "08006", error.SqlState);
            Check.Equal(ConnectionState.Broken, rig.Connection.State);
            Check.Equal(false, rig.Server.HasCaller);
        }
    }
}
