using System.Reflection;
using System.Runtime.CompilerServices;

namespace Arena.Cli.Tests;

public sealed class HostTests
{
    private static readonly string Built = Path.GetDirectoryName(Command.ArenaDll)!;

    [Test]
    public void No_host_assembly_references_a_plugin()
    {
        var plugins = Directory.GetDirectories(Repository.PathOf("plugins")).Select(Path.GetFileName).ToList();
        var hosts = Directory.GetFiles(Built, "Arena.*.dll").Append(Command.ArenaDll).ToList();
        var references = hosts
            .SelectMany(host => Assembly.LoadFile(host).GetReferencedAssemblies())
            .Select(name => name.Name);
        Assert.That(plugins, Does.Contain("Arena.Agents.Adaptive"));
        Assert.That(references.Concat(hosts.Select(Path.GetFileNameWithoutExtension)).Intersect(plugins), Is.Empty);
    }

    [TestCase("Arena.Toolkit", "Arena.Abstractions")]
    [TestCase("Arena.Results", "Arena.Abstractions")]
    [TestCase("Arena.Reporting", "Arena.Abstractions Arena.Results")]
    [TestCase("Arena.Engine", "Arena.Abstractions Arena.Hosting Arena.Models")]
    public void A_library_uses_only_the_parts_below_it(string library, string parts)
    {
        var references = Assembly.LoadFile(Path.Combine(Built, $"{library}.dll")).GetReferencedAssemblies()
            .Select(reference => reference.Name!).Where(name => name.StartsWith("Arena.", StringComparison.Ordinal));
        Assert.That(references, Is.EquivalentTo(parts.Split(' ')));
    }

    [Test]
    public void The_projects_below_Python_know_it_in_at_most_three_files()
    {
        string[] projects = ["Arena.Hosting", "Arena.Engine", "Arena.Tournaments"];
        var knowing = projects
            .SelectMany(name => Directory.GetFiles(Repository.PathOf("src", name), "*.cs", SearchOption.AllDirectories))
            .Where(path => !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}"))
            .Where(path => File.ReadAllText(path).Contains("python", StringComparison.OrdinalIgnoreCase));
        Assert.That(knowing.ToList(), Has.Count.InRange(1, 3));
    }

    [Test]
    public void No_host_assembly_shows_its_internals_to_a_plugin()
    {
        var plugins = Directory.GetDirectories(Repository.PathOf("plugins")).Select(Path.GetFileName);
        var friends = Directory.GetFiles(Built, "Arena.*.dll")
            .SelectMany(host => Assembly.LoadFile(host).GetCustomAttributes<InternalsVisibleToAttribute>())
            .Select(friend => friend.AssemblyName).ToList();
        Assert.That(friends, Does.Contain("Arena.Tournaments"));
        Assert.That(friends.Intersect(plugins), Is.Empty);
    }

    [Test]
    public void Without_an_agents_DLL_the_host_says_which_is_missing_and_where_it_looked()
    {
        using var scratch = new Scratch();
        Copy(Built, scratch.PathOf("app"));
        foreach (
            var plugin in new[]
            {
                "Arena.Agents.Baselines",
                "Arena.Environments.Tabular",
                "Arena.Environments.Positive",
            }
        )
        {
            Copy(Repository.PathOf("plugins", plugin), scratch.PathOf("app", "plugins", plugin));
        }

        var run = Command.Run("dotnet", [scratch.PathOf("app", "arena.dll"), "run", "paper"], scratch.Root).Expect(2);
        Assert.That(run.Error, Does.Contain("no agent \"adaptive\"").And.Contain(Path.Combine("app", "plugins")));
    }

    [Test]
    public void List_shows_what_is_there_and_one_plugins_options()
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Arena("list").Expect(0).Output,
            Does.Contain("q-learning").And.Contain("optimal").And.Contain("paper-fair")
        );
        Assert.That(
            scratch.Arena("list", "q-learning").Expect(0).Output,
            Does.Match("epsilon .*from 0 to 1; default 0.05")
        );
    }

    [Test]
    [Slow]
    public void A_processor_with_no_vector_instructions_gives_the_same_bits()
    {
        using var scratch = new Scratch();
        var file = scratch.Write("t.yaml", """
            runs: 2
            episodes: 30
            environments: [random-positive, {use: random-ssp, with: {gap: 0.3}}]
            agents: [adaptive, scout, psrl-ssp, eb-ssp, sarsa]
            """);
        string Numbers(string enabled) => Command.Run(
            "dotnet",
            [Command.ArenaDll, "run", file, "--json", "--out", enabled],
            scratch.Root,
            ("DOTNET_EnableHWIntrinsic", enabled)).Expect(0).Numbers();
        Assert.That(Numbers("0"), Is.EqualTo(Numbers("1")));
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        Array.ForEach(Directory.GetFiles(from), file => File.Copy(file, Path.Combine(to, Path.GetFileName(file))));
    }
}
