using CsCheck;
using NUnit.Framework.Internal;

namespace Arena.Testing;

internal static class Property
{
    /// <summary>
    /// Checks a property on generated cases, and shrinks one that fails. The cases are the same in every run, so
    /// running the test again reproduces a failure, and the seed that CsCheck prints is not needed.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert, Func<T, string>? print = null) =>
        new SeededGen<T>(cases).Sample(
            item =>
            {
                // Or NUnit would report each failing case that shrinking passes through.
                using var isolation = new TestExecutionContext.IsolatedContext();
                assert(item);
            },
            iter: count,
            threads: 1,
            print: print);

    /// <summary>
    /// CsCheck's own seed fixes only the first case, so this draws every case from one seeded stream.
    /// </summary>
    private sealed class SeededGen<T>(Gen<T> inner) : Gen<T>
    {
        private readonly PCG stream = new(1, 1);

        public override T Generate(PCG pcg, Size? min, out Size size) => inner.Generate(stream, min, out size);
    }
}
