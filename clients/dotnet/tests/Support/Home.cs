using System;
using System.Diagnostics;
using System.IO;
using System.Linq;

namespace Crowfoot.Data.Tests
{
    /// <summary>An installation whose <c>bin/crowfoot</c> notes each start and then runs a script.</summary>
    internal sealed class Home
    {
        private readonly string starts;

        public Home(string folder, string script)
        {
            Folder = folder;
            starts = Path.Combine(folder, "starts");
            string command = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "bin")).FullName, "crowfoot");
            File.WriteAllText(starts, "");
            File.WriteAllText(command, $"#!/bin/sh\necho \"$$ $*\" >>'{starts}'\n{script}\n");
            using (Process chmod = Process.Start(new ProcessStartInfo("chmod", $"+x \"{command}\"") { UseShellExecute = false }))
            {
                chmod.WaitForExit();
            }
        }

        public string Folder { get; }

        /// <summary>A line for each start: the process's id, and its arguments.</summary>
        public string[] Starts => File.ReadAllLines(starts);

        public int LastPid => int.Parse(Starts.Last().Split(' ')[0]);

        /// <summary>An orphan that has ended may stay in the process table as a zombie.</summary>
        public static void AwaitEnd(int pid) => Check.Eventually(() => !IsRunning(pid), $"process {pid} ends");

        public static bool IsRunning(int pid)
        {
            var info = new ProcessStartInfo("ps", $"-o stat= -p {pid}") { UseShellExecute = false, RedirectStandardOutput = true };
            using (Process ps = Process.Start(info))
            {
                string state = ps.StandardOutput.ReadToEnd().Trim();
                return state.Length > 0 && state[0] != 'Z';
            }
        }

        /// <summary>Runs work with this as CROWFOOT_HOME.</summary>
        public void Use(Action work)
        {
            string before = Environment.GetEnvironmentVariable("CROWFOOT_HOME");
            Environment.SetEnvironmentVariable("CROWFOOT_HOME", Folder);
            try
            {
                work();
            }
            finally
            {
                Environment.SetEnvironmentVariable("CROWFOOT_HOME", before);
            }
        }

        /// <summary>Sends SIGKILL to the process that this home started last.</summary>
        public void Kill()
        {
            int pid = LastPid;
            using (Process process = Process.GetProcessById(pid))
            {
                process.Kill();
            }
            AwaitEnd(pid);
        }
    }
}
