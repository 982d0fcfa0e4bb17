namespace Arena.Models.Tests.Files;

/// <summary>Reads a model from the text of its file.</summary>
internal static class ModelText
{
    public static SspModel Read(string name, string text, ModelRequest? request = null, Warnings? warnings = null)
    {
        using var scratch = new Scratch();
        return (SspModel)new ModelFiles(warnings ?? [], _ => null).Read(scratch.Write(name, text), request ?? new());
    }

    public static double Value(string name, string text, ModelRequest? request = null, Warnings? warnings = null) =>
        Solver.Solve(Read(name, text, request, warnings)).StartValue;

    public static ModelRequest Trip(string start, string goal) => new() { Starts = [(start, 1)], Goals = [goal] };

    public static void AssertRefused(string name, string text, string message, ModelRequest? request = null) =>
        Assert.That(
            () => Read(name, text, request),
            Throws.TypeOf<InputException>().With.Message.Contains(name).And.Message.Contains(message));
}
