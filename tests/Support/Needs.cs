using System.Collections.Concurrent;
using NUnit.Framework.Internal;

namespace Arena.Testing;

/// <summary>Skips a test that lacks something, unless ARENA_NO_SKIP is set, when it fails instead.</summary>
internal static class Needs
{
    private const string PythonProperty = "Python";

    private static readonly ConcurrentDictionary<(string Interpreter, string Modules), bool> Importable = new();

    /// <summary>The interpreter that this test has asked for, or else ARENA_PYTHON; null for the one on PATH.</summary>
    public static string? ChosenPython =>
        TestExecutionContext.CurrentContext.CurrentTest.Properties.Get(PythonProperty) as string
        ?? Environment.GetEnvironmentVariable("ARENA_PYTHON");

    private static string Interpreter => ChosenPython ?? Program("python3", "python");

    public static void That(bool present, string reason)
    {
        if (present)
        {
            return;
        }

        if (Environment.GetEnvironmentVariable("ARENA_NO_SKIP") is { Length: > 0 })
        {
            Assert.Fail(reason);
        }

        Assert.Ignore(reason);
    }

    /// <summary>Under .ci/quick, a test ends here.</summary>
    public static void SecondProcess()
    {
        if (Environment.GetEnvironmentVariable("ARENA_QUICK") is { Length: > 0 })
        {
            Assert.Ignore("Needs a second process.");
        }
    }

    /// <summary>The full path of the first of these programs that is on PATH.</summary>
    public static string Program(params string[] names)
    {
        SecondProcess();
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var found = names
            .SelectMany(name =>
                folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            )
            .FirstOrDefault(File.Exists);
        That(found is not null, $"Needs {names[0]} on PATH.");
        return found!;
    }

    /// <summary>pdfLaTeX with no more than the base of LaTeX, as in Debian's texlive-latex-base.</summary>
    public static string PdfLatex() => Program("pdflatex");

    /// <summary>An interpreter that can import these modules: ARENA_PYTHON, or the one on PATH.</summary>
    public static string Python(params string[] modules)
    {
        var imports = string.Join(", ", ["sys", .. modules]);
        That(CanImport(imports), $"Needs Python with {imports}.");
        return Interpreter;
    }

    /// <summary>
    /// Gives the test the interpreter ARENA_GYM_PYTHON, which .ci/run installs from conda-forge. Without that variable
    /// the usual interpreter is tried, and a missing module fails nothing even under ARENA_NO_SKIP.
    /// </summary>
    public static void Gymnasium(params string[] others)
    {
        string[] modules = ["gymnasium", .. others];
        if (Environment.GetEnvironmentVariable("ARENA_GYM_PYTHON") is { Length: > 0 } installed)
        {
            TestExecutionContext.CurrentContext.CurrentTest.Properties.Set(PythonProperty, installed);
            Python(modules);
        }
        else if (!CanImport(string.Join(", ", modules)))
        {
            Assert.Ignore($"Needs a Python that can import {string.Join(", ", modules)}.");
        }
    }

    /// <summary>The private cluster of .ci/slurm-local. Tests never submit to one that other people use.</summary>
    public static void Slurm() => That(
        Environment.GetEnvironmentVariable("ARENA_TEST_SLURM") is { Length: > 0 },
        "Needs a Slurm of its own: run the tests under .ci/slurm-local.");

    /// <summary>A file in the folder named shared beside the checkout, which holds other people's models.</summary>
    public static string Shared(params string[] parts)
    {
        var folder = Path.GetFullPath(Repository.PathOf("..", "shared"));
        if (!Directory.Exists(folder))
        {
            // No package can supply it, so its absence fails nothing even under ARENA_NO_SKIP.
            Assert.Ignore("Needs the folder ../shared, which is not part of the project.");
        }

        var path = Path.Combine([folder, .. parts]);
        That(Path.Exists(path), $"Needs ../shared/{string.Join('/', parts)}.");
        return path;
    }

    private static bool CanImport(string modules) => Importable.GetOrAdd(
        (Interpreter, modules), _ => Command.Run(Interpreter, ["-B", "-c", $"import {modules}"]).ExitCode == 0);
}
