using System.Text.Json;
using Arena.Hosting;

namespace Arena.Python;

/// <summary>Starts Python.</summary>
internal static class Interpreter
{
    private const string Remedy = "Name Python with the option interpreter, or with ARENA_PYTHON.";

    public static string DefaultProgram =>
        Environment.GetEnvironmentVariable("ARENA_PYTHON") ?? (OperatingSystem.IsWindows() ? "python" : "python3");

    /// <summary>The folder of the package arena, which an interpreter runs as a program.</summary>
    public static string Package =>
        Path.Combine(Path.GetDirectoryName(typeof(Interpreter).Assembly.Location)!, "arena");

    /// <summary>Starts the package arena in one of the modes of its __main__.py.</summary>
    public static ChildProcess OfPackage(string program, string mode, object settings) =>
        new(new(program, ["-B", Package, mode, JsonSerializer.Serialize(settings)]), isUsersProgram: false, Remedy);

    /// <summary>Starts a file that speaks the protocol itself.</summary>
    public static ChildProcess OfFile(string program, string file) =>
        new(new(program, [file]), isUsersProgram: true, Remedy);
}
