namespace Arena.Cli.Tests;

public sealed class PackageTests
{
    [Test]
    public void The_tests_of_the_Python_package_pass() =>
        Command.Run(Needs.Python("pytest"), ["-B", "-m", "pytest", "-q"], Repository.Root).Expect(0);
}
