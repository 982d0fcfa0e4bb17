using CsCheck;

namespace Arena.Models.Tests;

internal static class ModelProperty
{
    /// <summary>Checks a property, and prints the models of a failing case as files that Arena reads.</summary>
    public static void ForAllModels<T>(this Gen<T> cases, int count, Action<T> assert) =>
        cases.ForAll(count, assert, Describe);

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
}
