namespace Arena.Cli.Tests;

/// <summary>Packs Arena, installs it from a local feed, and uses it outside the checkout.</summary>
[Slow]
public sealed class NewcomerTests
{
    private Scratch scratch = null!;

    [OneTimeSetUp]
    public void Install()
    {
        scratch = new();
        Command
            .Run(
                "dotnet",
                ["pack", "-c", Repository.Configuration, "--no-build", "-o", scratch.PathOf("feed")],
                Repository.Root
            )
            .Expect(0);
        Dotnet("tool", "install", "Arena.Cli", "--tool-path", "tool", "--source", scratch.PathOf("feed"));
    }

    [OneTimeTearDown]
    public void Remove() => scratch.Dispose();

    [Test]
    public void Three_commands_put_a_CSharp_agent_on_the_leaderboard()
    {
        Arena("new", "agent", "Mine");
        Dotnet("build", "Mine", "-c", "Release");
        Assert.That(
            Arena("run", "paper-fair", "--runs", "4", "--agent", "Mine/bin/Release/net10.0/Mine.dll").Output,
            Does.Contain("Mine")
        );
        Arena("check", "Mine/bin/Release/net10.0/Mine.dll");
    }

    [Test]
    public void A_template_that_is_committed_moved_and_rebuilt_plays_nothing_again()
    {
        var git = Needs.Program("git");
        Command Play(string folder)
        {
            Dotnet("build", folder, "-c", "Release", "--no-incremental");
            var dll = $"{folder}/bin/Release/net10.0/Kept.dll";
            return Arena("run", "paper-fair", "--runs", "2", "--episodes", "5", "--out", "kept", "--agent", dll);
        }

        Arena("new", "agent", "Kept");
        Play("Kept");
        Directory.Move(scratch.PathOf("Kept"), scratch.PathOf("Moved"));
        string[] author = ["-c", "user.name=a", "-c", "user.email=a@example.org"];
        Command.Run(git, ["init"], scratch.PathOf("Moved")).Expect(0);
        Command.Run(git, [.. author, "commit", "--allow-empty", "-m", "Start"], scratch.PathOf("Moved")).Expect(0);
        Assert.That(Play("Moved").Error, Does.Contain("0 runs to play"));
    }

    [Test]
    public void Two_commands_put_a_Python_agent_on_the_leaderboard()
    {
        Needs.Python();
        Arena("new", "agent", "Snake", "--language", "python");
        Assert.That(
            Arena("run", "paper-fair", "--runs", "4", "--agent", "Snake/Snake.py").Output,
            Does.Contain("Snake")
        );
        Arena("check", "Snake/Snake.py");
    }

    [Test]
    public void The_environment_template_passes_the_check()
    {
        Arena("new", "environment", "Hall");
        Dotnet("build", "Hall", "-c", "Release");
        Assert.That(Arena("check", "Hall/bin/Release/net10.0/Hall.dll").Output, Does.Contain("no state leaks"));
    }

    [Test]
    public void The_tool_brings_its_linear_solver() =>
        Assert.That(
            Arena("solve", Repository.Case("free-loop.csv"), "--method", "lp", "--json").Json.Number("startValue"),
            Is.EqualTo(5)
        );

    [Test]
    public void A_program_drives_what_the_templates_generate_with_the_one_library_package()
    {
        Arena("new", "agent", "Own");
        Arena("new", "environment", "Yard");
        Dotnet("build", "Own", "-c", "Release");
        WriteProject("App", "../Own/Own.csproj;../Yard/Yard.csproj", """
            using Arena;
            using Arena.Engine;
            using Arena.Reporting;
            using Arena.Tournaments;

            using var run = TabularRun.Start("ssp");
            run.Play(new OwnAgent(run.Problem, new(), run.CreateAgentRandom()));

            var own = AgentFactory.Of<TabularProblem>("own", (told, random) => new OwnAgent(told, new(), random));
            var folder = Tournament.Run("paper-fair", new() { Runs = 1, Out = "by-program", Factories = [own] });
            var regrets = TournamentResults.Read(folder).ToDictionary(row => row.Agent, row => row.Regret!.Value.Mean);
            regrets["by hand"] = run.Regret;

            using var yard = ScoredRun.Start(typeof(YardEnvironment).Assembly.Location);
            yard.Play(yard.CreateAgent("optimal"));
            regrets["optimal"] = yard.Regret;
            Console.Write(System.Text.Json.JsonSerializer.Serialize(regrets));
            """);
        var byProgram = Dotnet("run", "--project", "App").Json;
        var byCommand =
            Arena("run", "paper-fair", "--runs", "1", "--json", "--agent", "Own/bin/Release/net10.0/Own.dll");
        double Expected(string agent) => byCommand.Pairing(agent).Number("regret", "mean");
        string[] entrants = ["q-learning", "own", "by hand", "optimal"];
        Assert.That(Expected("Own"), Is.Positive);
        Assert.That(
            entrants.Select(agent => byProgram.Number(agent)),
            Is.EqualTo(new[] { Expected("q-learning"), Expected("Own"), Expected("Own"), 0 }));
    }

    private void WriteProject(string name, string references, string program)
    {
        // A package folder of its own keeps this build out of the user's cache, which still serves as a source.
        var cache = Dotnet("nuget", "locals", "global-packages", "--list").Output.Split(": ", 2)[1].Trim();
        scratch.Write($"{name}/Program.cs", program);
        scratch.Write($"{name}/{name}.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <RestorePackagesPath>../packages</RestorePackagesPath>
                <RestoreSources>../feed;{cache}</RestoreSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Arena.Reporting" Version="{Hosting.Product.Version}" />
                <ProjectReference Include="{references}" />
              </ItemGroup>
            </Project>
            """);
    }

    private Command Arena(params string[] arguments) =>
        Command.Run(scratch.PathOf("tool", "arena"), arguments, scratch.Root).Expect(0);

    private Command Dotnet(params string[] arguments) => Command.Run("dotnet", arguments, scratch.Root).Expect(0);
}
