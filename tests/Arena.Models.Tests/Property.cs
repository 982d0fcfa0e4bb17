using CsCheck;
using NUnit.Framework.Internal;

namespace Arena.Models.Tests;

internal static class Property
{
    /// <summary>
    /// Checks a property on generated cases, and shrinks one that fails. The cases are the same in every run, so
    /// running the test again reproduces a failure, and the seed that CsCheck prints is not needed.
    /// </summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert) =>
        new SeededGen<T>(cases).Sample(
            item =>
            {
                // Or NUnit would report each failing case that shrinking passes through.
                using var isolation = new TestExecutionContext.IsolatedContext();
                assert(item);
            },
            iter: count,
            threads: 1,
            print: Describe);

    private static string Describe<T>(T item)
    {
        using var text = new StringWriter();
        switch (item)
        {
            case SspModel ssp:
                Models.Files.NativeWriter.WriteTable(ssp, text);
                break;
            case PositiveModel system:
                Models.Files.NativeWriter.WriteDocument(system, text);
                break;
            case System.Runtime.CompilerServices.ITuple tuple:
                text.Write(string.Join('\n', Enumerable.Range(0, tuple.Length).Select(k => Describe(tuple[k]))));
                break;
            default:
                text.Write(Check.Print(item));
                break;
        }

        return text.ToString();
    }

    /// <summary>
    /// CsCheck's own seed fixes only the first case, so this draws every case from one seeded stream.
    /// </summary>
    private sealed class SeededGen<T>(Gen<T> inner) : Gen<T>
    {
        private readonly PCG stream = new(1, 1);

        public override T Generate(PCG pcg, Size? min, out Size size) => inner.Generate(stream, min, out size);
    }
}
