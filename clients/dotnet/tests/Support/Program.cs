using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.Globalization;
using System.Linq;
using System.Reflection;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    /// <summary>
    /// Runs each public method of the classes named *Tests; twice, if it takes a <see cref="Mode"/>.
    /// Classes named Live* need the real server. Debian's Mono comes with no test framework.
    /// </summary>
    internal static class Program
    {
        private static readonly TimeSpan TestTimeout = TimeSpan.FromSeconds(90);

        private static int Main(string[] args)
        {
            if (args[0] == "hold")
            {
                return Hold(args[1]);
            }
            CultureInfo.DefaultThreadCurrentCulture = new CultureInfo("de-DE");
            int passed = 0;
            int failed = 0;
            foreach (MethodInfo test in Find(args[0], args[1]))
            {
                foreach (Mode mode in test.GetParameters().Length == 0 ? new Mode[] { null } : Mode.Both)
                {
                    bool ok = Run(test, mode);
                    passed += ok ? 1 : 0;
                    failed += ok ? 0 : 1;
                }
            }
            Console.WriteLine($"dotnet: {passed} passed, {failed} failed");
            return failed == 0 && passed > 0 ? 0 : 1;
        }

        /// <summary>Plays an application for tests that need one in a process of its own.</summary>
        private static int Hold(string connectionString)
        {
            using (var connection = new CrowfootConnection(connectionString))
            {
                connection.Open();
                Console.WriteLine("open");
                Console.ReadLine();
                return 0;
            }
        }

        private static IEnumerable<MethodInfo> Find(string suite, string filter) =>
            typeof(Program).Assembly.GetTypes()
                .Where(type => type.Name.EndsWith("Tests", StringComparison.Ordinal))
                .Where(type => suite == "all" || suite == (IsLive(type) ? "live" : "offline"))
                .OrderBy(IsLive)
                .ThenBy(type => type.Name, StringComparer.Ordinal)
                .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
                .Where(test => (test.DeclaringType.Name + "." + test.Name).Contains(filter));

        private static bool IsLive(Type type) => type.Name.StartsWith("Live", StringComparison.Ordinal);

        private static bool Run(MethodInfo test, Mode mode)
        {
            string name = $"{test.DeclaringType.Name}.{test.Name} {mode}";
            var clock = Stopwatch.StartNew();
            Task running = Mode.OnThread(() => test.Invoke(null, mode == null ? null : new object[] { mode }));
            if (Task.WaitAny(new[] { running }, TestTimeout) < 0)
            {
                Console.WriteLine($"FAIL {name}: it hangs");
                Environment.Exit(1);
            }
            Console.WriteLine(running.IsFaulted
                ? $"FAIL {name}: {running.Exception.InnerException.InnerException}"
                : $"ok   {name} {clock.ElapsedMilliseconds} ms");
            return !running.IsFaulted;
        }
    }
}
