using System;
using System.Data;
using System.Diagnostics;
using System.IO;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class LiveProcessTests
    {
        public static void AKilledServerFailsItsCallsAndIsReplaced()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                string t = connection.NewTable();
                Live.Open(Live.GoogleSql).Close();
                int starts = Live.Home.Starts.Length;

                // A stopped server takes the insert into its socket and never runs it.
                Live.Home.Stop();
                Task insert = connection.Sql($"INSERT INTO {t} (k) VALUES (1)").ExecuteNonQueryAsync();
                Live.Home.Kill();
                Check.Equal(true, Check.Throws<CrowfootException>(insert.Await).IsCommitUnknown);
                Check.Equal(ConnectionState.Broken, connection.State);

                connection.Close();
                connection.Open();
                Check.Equal("", connection.Dump(t));
                Check.Equal(starts + 1, Live.Home.Starts.Length);
            }
        }

        public static void TheExampleRunsAndItsServerEndsWithIt()
        {
            var home = new Home(Path.Combine(AppContext.BaseDirectory, "example home"), Live.RunRealServer);
            var info = new ProcessStartInfo("mono") { UseShellExecute = false, RedirectStandardOutput = true };
            info.Arguments = $"\"{Path.Combine(AppContext.BaseDirectory, "Bank.exe")}\" \"{Live.GoogleSql}\"";
            info.EnvironmentVariables["CROWFOOT_HOME"] = home.Folder;
            using (Process example = Process.Start(info))
            {
                Check.Equal("checking has 87.5\nsavings has 12.5\n", example.StandardOutput.ReadToEnd());
                example.WaitForExit();
                Check.Equal(0, example.ExitCode);
            }
            Home.AwaitEnd(home.LastPid);
        }
    }
}
