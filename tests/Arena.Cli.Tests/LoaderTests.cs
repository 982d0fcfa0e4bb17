using static Arena.Cli.Tests.Compiler;

namespace Arena.Cli.Tests;

/// <summary>Each case compiles real assemblies into the drop folder of a scratch folder.</summary>
public sealed class LoaderTests
{
    private Scratch scratch = null!;

    [SetUp]
    public void MakeFolder() => scratch = new();

    [TearDown]
    public void RemoveFolder() => scratch.Dispose();

    [Test]
    public void Two_plugins_each_get_their_own_version_of_one_library_and_the_hosts_contracts()
    {
        // The host has a library of this name too, and must not put it in their place.
        foreach (var version in new[] { 0, 1 })
        {
            var library = scratch.Compile(
                $"plugins/V{version}/YamlDotNet.dll",
                $"[assembly: System.Reflection.AssemblyVersion(\"{version + 1}.0\")] public static class L {{ public "
                    + $"static int Pick() => {version}; }}"
            );
            scratch.Compile($"plugins/V{version}/V{version}.dll", Agent($"v{version}", "L.Pick()"), Contracts, library);
            File.Copy(Contracts, scratch.PathOf("plugins", $"V{version}", "Arena.Abstractions.dll"));
        }

        var run = Play("v0", "v1").Expect(0);
        Assert.That(
            run.Pairing("v0").Number("regret", "mean"),
            Is.LessThan(run.Pairing("v1").Number("regret", "mean"))
        );
    }

    [TestCase("1.0.1.0", "Arena.Abstractions 1.0.1.0, but this Arena has 1.0.0.0")]
    [TestCase("1.0.0.0", "uses RandomSource.ctor")]
    public void A_plugin_built_against_other_contracts_is_refused(string version, string message)
    {
        var other = scratch.Compile(
            "other/Arena.Abstractions.dll",
            $$"""
            [assembly: System.Reflection.AssemblyVersion("{{version}}")]
            namespace Arena;
            public class AgentAttribute(string name, string description) : System.Attribute;
            public class RandomSource(ulong seed, int stream = 0);
            """
        );
        scratch.Compile(
            "plugins/New.dll",
            "[Arena.Agent(\"new\", \"\")] public class A { object random = new Arena.RandomSource(1); }",
            other
        );
        Assert.That(Play("new").Expect(2).Error, Does.Contain(message));
    }

    [Test]
    public void A_missing_dependency_is_named_before_any_run()
    {
        scratch.Compile(
            "plugins/Needy.dll",
            Agent("needy", "L.Pick()"),
            Contracts,
            scratch.Compile("other/Gone.dll", "public static class L { public static int Pick() => 0; }")
        );
        Assert.That(Play("needy").Expect(2).Error, Does.Contain("needs Gone"));
    }

    [Test]
    public void A_native_dependency_is_found_beside_its_plugin()
    {
        var zip = Directory.GetFiles(Runtime, "*System.IO.Compression.Native.*").Single();
        scratch.Compile(
            "plugins/Native/Native.dll",
            Agent(
                "native",
                "(int)Crc(0, 0, 0); [System.Runtime.InteropServices.DllImport(\"own\", "
                    + "EntryPoint = \"CompressionNative_Crc32\")] static extern uint Crc(uint crc, nint data, "
                    + "int length)"
            ),
            Contracts
        );
        File.Copy(zip, scratch.PathOf("plugins", "Native", "own" + Path.GetExtension(zip)));
        Assert.That(Play("native").Expect(0).Pairing("native").Number("steps"), Is.Positive);
    }

    /// <summary>Each plugin's library is another of the runtime's, and lacks the function of the other.</summary>
    [Test]
    public void Two_plugins_in_one_process_each_get_their_own_native_library_of_one_name()
    {
        foreach (var (name, library, function) in new[]
        {
            ("A", "*System.IO.Compression.Native.*", "CompressionNative_Crc32"),
            ("B", "*System.Native.*", "SystemNative_GetPid"),
        })
        {
            var import = $"[System.Runtime.InteropServices.DllImport(\"own\", EntryPoint = \"{function}\")]";
            var action = $"0 * F(0, 0, 0); {import} static extern int F(uint crc, nint data, int length)";
            scratch.Compile($"plugins/{name}/{name}.dll", Agent(name, action), Contracts);
            var files = Directory.GetFiles(Runtime, library);
            Needs.That(files.Length == 1, "Needs the native libraries of .NET on Linux or macOS.");
            File.Copy(files[0], scratch.PathOf("plugins", name, "libown" + Path.GetExtension(files[0])));
        }

        var played = scratch.Play("{runs: 1, episodes: 5, environments: [ssp], agents: [A, B]}", "--in-process");
        Assert.That(played.Expect(0).Pairing("B").Number("finished"), Is.EqualTo(1));
    }

    [Test]
    public void A_native_library_that_the_system_would_share_fails_the_second_plugins_runs()
    {
        foreach (var name in new[] { "A", "B" })
        {
            scratch.Compile($"plugins/{name}/{name}.dll", Agent(name, "0"), Contracts);
            scratch.Write($"plugins/{name}/libown.so.1", name);
        }

        const string Yaml = "{runs: 1, episodes: 5, environments: [ssp], agents: [A, B]}";
        Assert.That(scratch.Play(Yaml, "--in-process").Expect(1).Error, Does.Contain("needs its own libown.so.1"));
        scratch.Play(Yaml).Expect(0);
    }

    [Test]
    public void A_plugin_keeps_a_name_that_a_bundled_one_took_later()
    {
        scratch.Compile("plugins/Mine.dll", Agent("imed-ssp", "-1"), Contracts);
        var played = Play("imed-ssp").Expect(1);
        Assert.That(played.Output, Does.Contain("illegal action -1"));
        Assert.That(played.Error, Does.Match("Using .*Mine.dll for \"imed-ssp\", not the bundled"));
    }

    [Test]
    public void Broken_and_clashing_plugins_stop_only_a_tournament_that_uses_them()
    {
        scratch.Write("plugins/Junk.dll", "no assembly");
        scratch.Compile("plugins/Empty.dll", "public class A { Arena.Problem problem; }", Contracts);
        scratch.Compile("plugins/One.dll", Agent("twin", "0"), Contracts);
        scratch.Compile("plugins/Two.dll", Agent("twin", "0"), Contracts);
        Play("random").Expect(0);
        var errors = Play("twin", "plugins/Junk.dll", "plugins/Empty.dll").Expect(2).Error;
        Assert.That(
            errors,
            Does.Match("claimed by .*One.dll and .*Two.dll")
                .And.Contain("not a .NET assembly")
                .And.Contain("holds no plugin")
        );
    }

    [Test]
    public void A_rebuilt_DLL_is_never_served_stale_results()
    {
        double Regret(string action) =>
            Play(scratch.Compile("Mine.dll", Agent("mine", action), Contracts))
                .Expect(0)
                .Pairing("mine")
                .Number("regret", "mean");
        Assert.That(Regret("0"), Is.LessThan(Regret("1")));
    }

    private static string Agent(string name, string action) =>
        $"[Arena.Agent(\"{name}\", \"\")] public class A : Arena.ITabularAgent {{ public int Act(int s) => {action}; "
            + $"public void Observe(int s, int a, Arena.Step<int> step) {{ }} }}";

    private Command Play(params string[] agents) =>
        scratch.Play(
            "{runs: 1, episodes: 50, environments: [ssp]}",
            [.. agents.SelectMany(agent => new[] { "--agent", agent })]
        );
}
