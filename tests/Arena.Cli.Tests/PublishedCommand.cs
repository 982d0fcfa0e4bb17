using System.ComponentModel;

// Most tests wait for processes of their own, in folders of their own, so three fixtures can run side by side.
[assembly: Parallelizable(ParallelScope.Fixtures)]
[assembly: LevelOfParallelism(3)]

namespace Arena.Cli.Tests;

/// <summary>Compiles the built command ahead of time, as an installation has it, for all the tests here.</summary>
[SetUpFixture]
public sealed class PublishedCommand
{
    [OneTimeSetUp]
    public void Publish()
    {
        var folder = Path.GetDirectoryName(Command.ArenaDll)!;
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }

        string[] flags = ["--no-build", "-c", Repository.Configuration, "-o", folder];
        Command.Run("dotnet", ["publish", Repository.PathOf("src", "Arena.Cli"), .. flags]).Expect(0);

        // As pip does when it installs the wheel. Each of a test's interpreters would otherwise compile the package.
        try
        {
            Command.Run(Needs.ChosenPython ?? "python3", ["-m", "compileall", "-q", folder]);
        }
        catch (Win32Exception)
        {
            // The tests that need Python say that it is missing.
        }
    }
}
