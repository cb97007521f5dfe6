using System;
using System.ComponentModel;
using System.Diagnostics;
using System.IO;
using System.Text;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// The server that this process starts and shares. It lives for as long as the pipe to its standard
    /// input is open, so it ends with this process however that ends. Thread-safe.
    /// </summary>
    internal sealed class PrivateServer
    {
        private const string ReadyPrefix = "crowfoot ready ";
        private const int MaxErrorText = 4096;
        private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(60);
        private static readonly TimeSpan LastWordsTimeout = TimeSpan.FromSeconds(2);
        private static readonly object Gate = new object();
        private static PrivateServer current;

        // The result is null once the server is ready, or else why it never will be.
        private readonly TaskCompletionSource<CrowfootException> started =
            new TaskCompletionSource<CrowfootException>(TaskCreationOptions.RunContinuationsAsynchronously);

        private readonly StringBuilder errorText = new StringBuilder();
        private Stream lifeline;

        public ServerAddress Address { get; private set; }

        public string Token { get; private set; }

        /// <summary>Returns the server that is running or starting, and starts one if there is none.</summary>
        public static PrivateServer Current()
        {
            lock (Gate)
            {
                if (current == null)
                {
                    var server = new PrivateServer();
                    Background("crowfoot server output", server.Run);
                    current = server;
                }
                return current;
            }
        }

        /// <summary>A caller that gives up leaves the server starting for the others.</summary>
        public async Task WaitUntilReady(CancellationToken token, bool async)
        {
            if (async)
            {
                var stopped = new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously);
                using (token.Register(() => stopped.TrySetResult(true)))
                {
                    await Task.WhenAny(started.Task, stopped.Task).ConfigureAwait(false);
                }
                token.ThrowIfCancellationRequested();
            }
            else
            {
                started.Task.Wait(token);
            }
            if (started.Task.Result != null)
            {
                throw Errors.Copy(started.Task.Result);
            }
        }

        /// <summary>Tells the server to exit, and leaves the next connection to start another.</summary>
        public void Retire()
        {
            lock (Gate)
            {
                if (current == this)
                {
                    current = null;
                }
            }
            Interlocked.Exchange(ref lifeline, null)?.Dispose();
        }

        private static Thread Background(string name, ThreadStart work)
        {
            var thread = new Thread(work) { IsBackground = true, Name = name };
            thread.Start();
            return thread;
        }

        private void Run()
        {
            string command = "crowfoot";
            try
            {
                ProcessStartInfo info = ServerCommand.Find();
                command = info.FileName;
                using (Process process = Process.Start(info))
                {
                    Supervise(process, command);
                }
            }
            catch (Exception e)
            {
                // Nothing may escape this thread: it would end the application.
                Fail(e as CrowfootException ?? Errors.CannotStart($"Cannot run {command}: {e.Message}", e));
            }
        }

        private void Supervise(Process process, string command)
        {
            lifeline = process.StandardInput.BaseStream;
            StreamReader errors = process.StandardError;
            Thread errorReader = Background("crowfoot server errors", () => KeepErrorText(errors));
            using (new Timer(_ => GiveUp(process, command), null, StartTimeout, Timeout.InfiniteTimeSpan))
            {
                string line;
                while ((line = process.StandardOutput.ReadLine()) != null)
                {
                    if (!started.Task.IsCompleted && line.StartsWith(ReadyPrefix, StringComparison.Ordinal))
                    {
                        Announce(line.Substring(ReadyPrefix.Length));
                    }
                }
            }
            Retire();
            errorReader.Join(LastWordsTimeout);
            Fail(Errors.CannotStart($"{command} ended before it was ready. {ErrorText()}"));
        }

        private void Announce(string tokenAndAddress)
        {
            string[] parts = tokenAndAddress.Split(new[] { ' ' }, 2);
            Token = parts[0] == "-" ? "" : parts[0];
            Address = new ServerAddress(parts.Length == 2 ? parts[1] : "");
            started.TrySetResult(null);
        }

        private void GiveUp(Process process, string command)
        {
            if (started.Task.IsCompleted)
            {
                return;
            }
            Fail(Errors.CannotStart($"{command} was not ready in {StartTimeout.TotalSeconds} seconds. {ErrorText()}"));
            try
            {
                process.Kill();
            }
            catch (Exception e) when (e is InvalidOperationException || e is Win32Exception)
            {
                // It has ended by itself.
            }
        }

        private void Fail(CrowfootException why)
        {
            Retire();
            started.TrySetResult(why);
        }

        /// <summary>Drains standard error, so that the server never blocks on it, and keeps the end.</summary>
        private void KeepErrorText(StreamReader errors)
        {
            try
            {
                string line;
                while ((line = errors.ReadLine()) != null)
                {
                    lock (errorText)
                    {
                        errorText.AppendLine(line).Remove(0, Math.Max(0, errorText.Length - MaxErrorText));
                    }
                }
            }
            catch (Exception e) when (e is IOException || e is ObjectDisposedException)
            {
                // The process has gone, and the pipe with it.
            }
        }

        private string ErrorText()
        {
            lock (errorText)
            {
                return errorText.ToString().Trim();
            }
        }
    }
}
