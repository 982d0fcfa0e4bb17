namespace Arena.Cli.Tests;

public sealed class PackageTests
{
    private const string OfCells = "tests/python/test_cells.py";

    [Test]
    public void The_tests_of_the_Python_package_pass() => RunPytest("--ignore", OfCells);

    /// <summary>Each of them starts two interpreters.</summary>
    [Test]
    [Slow]
    public void The_tests_of_classes_from_cells_pass() => RunPytest(OfCells);

    private static void RunPytest(params string[] arguments) =>
        Command.Run(Needs.Python("pytest"), ["-B", "-m", "pytest", "-q", .. arguments], Repository.Root).Expect(0);
}
