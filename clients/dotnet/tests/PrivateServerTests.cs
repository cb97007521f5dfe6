using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>A script stands in for the command, and announces a fake server's socket as its own.</summary>
    internal static class PrivateServerTests
    {
        private const string Database = FakeServer.Database;

        public static void OneServerIsStartedAndShared(Mode mode)
        {
            using (var server = new FakeServer())
            {
                // More noise than a pipe holds, before and after the ready line.
                const string Noise = "yes noise | head -n 20000; yes noise | head -n 20000 >&2\n";
                var home = new Home(server.Folder, Noise + Ready(server) + Noise + $"touch '{server.Folder}/drained'\nexec cat");
                home.Use(() =>
                {
                    Task[] openings = Enumerable.Range(0, 4).Select(_ => mode.Open(new CrowfootConnection(Database))).ToArray();
                    foreach (Peer peer in openings.Select(_ => server.Accept()))
                    {
                        Sent startup = peer.Expect(Op.Startup);
                        Check.Equal(Peer.Pack(new byte[] { 1, 0 }, Database, "token"), startup.Payload);
                        peer.Ready(startup);
                    }
                    Task.WhenAll(openings).Await();
                    Check.Equal($"{home.LastPid} serve --private", home.Starts.Single());
                    Check.Eventually(() => File.Exists(server.Folder + "/drained"), "the output is drained");
                    home.Kill();
                });
            }
        }

        public static void AServerThatRefusesIsToldToExitAndReplaced(Mode mode)
        {
            using (var first = new FakeServer())
            using (var second = new FakeServer())
            {
                var old = new Home(first.Folder, Ready(first) + "exec cat");
                old.Use(() => first.Open(mode, new CrowfootConnection(Database)));
                var home = new Home(second.Folder, Ready(second) + "exec cat");
                home.Use(() =>
                {
                    // It dies with a Startup unanswered.
                    Task opening = mode.Open(new CrowfootConnection(Database));
                    Peer dying = first.Accept();
                    dying.Expect(Op.Startup);
                    first.StopListening();
                    dying.Dispose();
                    Peer peer = second.Accept();
                    peer.Ready(peer.Expect(Op.Startup));
                    opening.Await();
                    Home.AwaitEnd(old.LastPid);
                    home.Kill();
                });
            }
        }

        public static void AFailedStartIsReportedAndNotRemembered(Mode mode)
        {
            using (var server = new FakeServer())
            {
                var home = new Home(server.Folder, "echo 'java: not found' >&2; exit 127");
                home.Use(() =>
                {
                    Action open = () => mode.Open(new CrowfootConnection(Database)).Await();
                    Check.Fails(SpannerErrorCode.FailedPrecondition, open, "java: not found");
                    Check.Fails(SpannerErrorCode.FailedPrecondition, open, "java: not found");
                    Check.Equal(2, home.Starts.Length);
                    File.Delete(server.Folder + "/bin/crowfoot");
                    Check.Fails(SpannerErrorCode.FailedPrecondition, open, "CROWFOOT_HOME is set");
                    File.WriteAllText(server.Folder + "/bin/crowfoot", "");
                    Check.Fails(SpannerErrorCode.FailedPrecondition, open, "bin/crowfoot");
                });
            }
        }

        public static void ACallerThatGivesUpLeavesTheServerStarting()
        {
            using (var server = new FakeServer())
            using (var source = new CancellationTokenSource())
            {
                string go = server.Folder + "/go";
                var home = new Home(server.Folder, $"until [ -e '{go}' ] || [ ! -d '{server.Folder}' ]; do sleep 0.01; done\n{Ready(server)}exec cat");
                home.Use(() =>
                {
                    Task opening = new CrowfootConnection(Database).OpenAsync(source.Token);
                    source.Cancel();
                    Check.Throws<OperationCanceledException>(opening.Await);
                    Check.Fails(SpannerErrorCode.DeadlineExceeded, new CrowfootConnection(Database + ";open_timeout=0.01").Open);
                    File.WriteAllText(go, "");
                    server.Open(Mode.Async, new CrowfootConnection(Database));
                    Check.Equal(1, home.Starts.Length);
                    home.Kill();
                });
            }
        }

        public static void ThePackedServerComesBeforePathAndEndsWithItsParent()
        {
            using (var server = new FakeServer())
            {
                foreach (string file in new[] { "Tests.exe", "Crowfoot.Data.dll" })
                {
                    File.Copy(Path.Combine(AppContext.BaseDirectory, file), Path.Combine(server.Folder, file));
                }
                var onPath = new Home(server.Folder + "/elsewhere", Ready(server) + "exec /bin/cat");
                RunApplication(server, onPath, onPath, application => application.StandardInput.Close());
                var packed = new Home(server.Folder + "/crowfoot", Ready(server) + "exec /bin/cat");
                RunApplication(server, onPath, packed, application => application.Kill());
                Check.Equal(1, onPath.Starts.Length);
            }
        }

        private static void RunApplication(FakeServer server, Home onPath, Home expected, Action<Process> end)
        {
            var info = new ProcessStartInfo("mono", $"\"{server.Folder}/Tests.exe\" hold {Database}")
            {
                UseShellExecute = false,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            };
            info.EnvironmentVariables.Remove("CROWFOOT_HOME");
            info.EnvironmentVariables["PATH"] = onPath.Folder + "/bin";
            using (Process application = Process.Start(info))
            {
                Peer peer = server.Accept();
                peer.Ready(peer.Expect(Op.Startup));
                Check.Equal("open", application.StandardOutput.ReadLine());
                Check.True(Home.IsRunning(expected.LastPid), "the server runs");
                end(application);
                Check.True(application.WaitForExit((int)Check.Patience.TotalMilliseconds), "the application ends");
                Home.AwaitEnd(expected.LastPid);
            }
        }

        private static string Ready(FakeServer server) => $"printf 'crowfoot ready token %s\\r\\n' '{server.Address}'\n";
    }
}
