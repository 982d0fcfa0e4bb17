using Arena.Hosting;

namespace Arena.Cli.Tests;

public sealed class PluginProjectTests
{
    private const string Renamed =
        "<Project><PropertyGroup><AssemblyName>Mine</AssemblyName></PropertyGroup></Project>";

    [Test]
    public void Source_in_place_of_a_DLL_gets_a_hint_to_build_it([Values("P/P.csproj", "P/Code.cs")] string use)
    {
        using var scratch = new Scratch();
        scratch.Write("P/P.csproj", Renamed);
        scratch.Write("P/Code.cs", "");
        var resolver = new PluginResolver(new([]), scratch.Root, new Warnings());
        var refusal = Assert.Throws<InputException>(() => resolver.Resolve(new(use, "t.yaml"), PluginRole.Agent));
        Assert.That(
            refusal.Message.Replace('\\', '/'),
            Does.Contain("dotnet build P/P.csproj -c Release").And.EndWith("P/bin/Release/net10.0/Mine.dll"));
    }

    [TestCase("Mine/bin/Release/net10.0/Mine.dll", "Mine/parts/Code.cs", true)]
    [TestCase("Mine/bin/Release/net10.0/Mine.dll", "Mine/P.csproj", true)]
    [TestCase("plugins/Mine/Mine.dll", "Mine/Code.cs", true)]
    [TestCase("Mine/bin/Release/net10.0/Mine.dll", "Mine/obj/Generated.cs", false)]
    [TestCase("Mine/bin/Release/net10.0/Mine.dll", "Mine/tests/Tests.csproj", false)]
    [TestCase("Mine/bin/Release/net10.0/Mine.dll", "Mine/notes.md", false)]
    [TestCase("Mine/lib/Other.dll", "Mine/Code.cs", false)]
    public void A_DLL_that_is_older_than_its_source_draws_a_note(string dll, string edited, bool isStale)
    {
        using var scratch = new Scratch();
        var built = new DateTime(2020, 1, 2, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(scratch.Write("Mine/P.csproj", Renamed), built.AddDays(-1));
        File.SetLastWriteTimeUtc(scratch.Write(dll, ""), built);
        Assert.That(PluginProject.NoteIfStale(scratch.PathOf(dll)), Is.Null);
        File.SetLastWriteTimeUtc(scratch.Write(edited, Renamed), built.AddDays(1));
        Assert.That(
            PluginProject.NoteIfStale(scratch.PathOf(dll)), isStale ? Does.Contain(Path.GetFileName(edited)) : Is.Null);
    }
}
