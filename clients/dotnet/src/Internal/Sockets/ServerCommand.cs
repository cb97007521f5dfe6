using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Text;

namespace Crowfoot.Data.Internal
{
    /// <summary>Finds the <c>crowfoot</c> command that runs a private server.</summary>
    internal static class ServerCommand
    {
        private static readonly bool IsWindows = Path.DirectorySeparatorChar == '\\';
        private static readonly string FileName = IsWindows ? "crowfoot.cmd" : "crowfoot";

        public static ProcessStartInfo Find() =>
            new ProcessStartInfo(Path.GetFullPath(Locate()), IsWindows ? "serve --private --tcp 0" : "serve --private")
            {
                UseShellExecute = false,
                CreateNoWindow = true,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
            };

        private static string Locate()
        {
            string home = Environment.GetEnvironmentVariable("CROWFOOT_HOME");
            if (!string.IsNullOrEmpty(home))
            {
                string command = Path.Combine(home, "bin", FileName);
                return File.Exists(command) ? command : throw Errors.CannotStart($"CROWFOOT_HOME is set, but {command} is missing.");
            }
            return Folders().Select(folder => Path.Combine(folder, FileName)).FirstOrDefault(File.Exists)
                ?? throw Errors.CannotStart(
                    "The crowfoot command is not beside the assembly or on PATH. Set CROWFOOT_HOME to where it is "
                    + "installed, or name a running server with socket= in the connection string.");
        }

        private static IEnumerable<string> Folders()
        {
            // An assembly in a single-file application has no location of its own.
            string assembly = typeof(ServerCommand).Assembly.Location;
            if (assembly.Length > 0)
            {
                yield return Path.Combine(Path.GetDirectoryName(assembly), "crowfoot", "bin");
            }
            yield return Path.Combine(AppContext.BaseDirectory, "crowfoot", "bin");
            foreach (string entry in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            {
                // A relative entry would run whatever the working directory holds.
                if (Path.IsPathRooted(entry.Trim('"')))
                {
                    yield return entry.Trim('"');
                }
            }
        }
    }
}
