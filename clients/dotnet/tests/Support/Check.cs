using System;
using System.Collections;
using System.Collections.Generic;
using System.Diagnostics;
using System.Linq;
using System.Threading;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class Check
    {
        /// <summary>How long a test waits for what should happen at once.</summary>
        public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

        public static void True(bool condition, string what)
        {
            if (!condition)
            {
                throw new Failure("Expected that " + what);
            }
        }

        /// <summary>Compares types as well as values, and sequences by their elements.</summary>
        public static void Equal<T>(T expected, T actual) =>
            True(Same(expected, actual), $"{Show(actual)} equals {Show(expected)}");

        public static T Throws<T>(Action action, string messagePart = "")
            where T : Exception
        {
            try
            {
                action();
            }
            catch (T e)
            {
                True(e.Message.Contains(messagePart), $"'{e.Message}' contains '{messagePart}'");
                return e;
            }
            throw new Failure($"Expected {typeof(T).Name}");
        }

        public static CrowfootException Fails(SpannerErrorCode code, Action action, string messagePart = "")
        {
            CrowfootException error = Throws<CrowfootException>(action, messagePart);
            True(error.Code == code, $"the code is {code} in {error}");
            return error;
        }

        public static T Await<T>(this Task<T> task)
        {
            ((Task)task).Await();
            return task.Result;
        }

        public static void Await(this Task task)
        {
            True(Task.WaitAny(new[] { task }, Patience) == 0, "the call ends");
            task.GetAwaiter().GetResult();
        }

        /// <summary>For the state of another process, which offers nothing to wait on.</summary>
        public static void Eventually(Func<bool> condition, string what)
        {
            for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(5))
            {
                True(clock.Elapsed < Patience, what);
            }
        }

        private static bool Same(object expected, object actual)
        {
            if (expected == null || actual == null || expected.GetType() != actual.GetType())
            {
                return expected == null && actual == null;
            }
            if (expected is KeyValuePair<string, object>)
            {
                var left = (KeyValuePair<string, object>)expected;
                var right = (KeyValuePair<string, object>)actual;
                return left.Key == right.Key && Same(left.Value, right.Value);
            }
            if (expected is IEnumerable && !(expected is string))
            {
                return Items(expected).Count == Items(actual).Count && Items(expected).Zip(Items(actual), Same).All(same => same);
            }
            return expected.Equals(actual) && (expected as DateTime?)?.Kind == (actual as DateTime?)?.Kind;
        }

        private static List<object> Items(object sequence) => ((IEnumerable)sequence).Cast<object>().ToList();

        private static string Show(object value) =>
            value == null ? "null"
            : value is IEnumerable && !(value is string) ? $"{value.GetType().Name} [{string.Join(", ", Items(value).Take(20).Select(Show))}]"
            : $"{value.GetType().Name} {value}";

        private sealed class Failure : Exception
        {
            public Failure(string message)
                : base(message)
            {
            }
        }
    }
}
