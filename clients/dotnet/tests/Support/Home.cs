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
            Shell($"chmod +x '{command}'");
        }

        public string Folder { get; }

        /// <summary>A line for each start: the process's id, and its arguments.</summary>
        public string[] Starts => File.ReadAllLines(starts);

        public int LastPid => int.Parse(Starts.Last().Split(' ')[0]);

        /// <summary>An orphan that has ended may stay in the process table as a zombie.</summary>
        public static void AwaitEnd(int pid) => Check.Eventually(() => !IsRunning(pid), $"process {pid} ends");

        public static bool IsRunning(int pid) => State(pid) != "" && State(pid) != "Z";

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

        /// <summary>Freezes the process that this home started last.</summary>
        public void Stop()
        {
            Shell($"kill -STOP {LastPid}");
            Check.Eventually(() => State(LastPid) == "T", "the server stops");
        }

        /// <summary>Kills the process that this home started last.</summary>
        public void Kill()
        {
            int pid = LastPid;
            Shell($"kill -KILL {pid}");
            AwaitEnd(pid);
        }

        private static string State(int pid) => string.Concat(Shell($"ps -o stat= -p {pid}").Trim().Take(1));

        private static string Shell(string command)
        {
            using (Process shell = Process.Start(new ProcessStartInfo("sh", $"-c \"{command}\"") { UseShellExecute = false, RedirectStandardOutput = true }))
            {
                return shell.StandardOutput.ReadToEnd();
            }
        }
    }
}
