using System.Threading.Tasks;

namespace Crowfoot.Data.Internal
{
    /// <summary>
    /// Each operation is written once, with a flag <c>async</c>. Without the flag it does blocking I/O
    /// on the caller's thread, so its task is complete when it returns and these never wait.
    /// </summary>
    internal static class Blocking
    {
        public static T Completed<T>(this Task<T> task) => task.GetAwaiter().GetResult();

        public static void Completed(this Task task) => task.GetAwaiter().GetResult();
    }
}
