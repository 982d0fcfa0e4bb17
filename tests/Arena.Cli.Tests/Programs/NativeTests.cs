namespace Arena.Cli.Tests;

/// <summary>Learners in native libraries.</summary>
public sealed class NativeTests
{
    /// <summary>
    /// Takes the action of its option, or a random one. On a positive system it applies the gain [0, 2, 0].
    /// </summary>
    private const string Fixed = """
        #include <stdlib.h>
        #include "arena.h"
        static const arena_option options[] = {{"action", "-1"}, {"crash", "0"}, {NULL}};
        static const char *const names[] = {"states", NULL};
        static void *create(const arena_run *run) { return (void *)run; }
        static int32_t act(void *self, int32_t state) {
            const arena_run *run = self;
            int32_t count = run->first_choice[state + 1] - run->first_choice[state];
            if (run->options[1] && arena_uniform(run->random) < 0.05) abort();
            return run->options[0] < 0 ? arena_below(run->random, count) : (int32_t)run->options[0];
        }
        static void observe(void *self, int32_t state, int32_t action, double cost, int32_t next, int32_t ending) {}
        static void act_positive(void *self, const double *x, double *u) {
            const arena_run *run = self;
            for (int k = run->first_limit[1]; k < run->first_limit[2]; k++)
                u[run->first_choice[1] + 1] += run->limit_values[k] * x[run->limit_columns[k]];
        }
        static void observe_positive(void *self, const double *x, const double *u, double c, const double *y, int e) {}
        static void diagnostics(void *self, double *values) { values[0] = ((const arena_run *)self)->states; }
        const arena_agent *arena_describe_agent(void) {
            static const arena_agent agent = {
                VERSION, "Fixed.", options, names, create, NULL, NULL, act, observe, act_positive, observe_positive,
                diagnostics};
            return &agent;
        }
        """;

    [Test]
    public void A_library_drops_in_and_draws_the_numbers_of_a_plugin_for_both_kinds()
    {
        using var two = Build("plugins/libfixed.so");
        var played = two.Scratch
            .Play("{runs: 3, episodes: 50, environments: [gridworld, positive], agents: [fixed, random]}").Expect(0);
        Assert.That(played.Regret("fixed", "gridworld"), Is.EqualTo(played.Regret("random", "gridworld")));
        Assert.That(played.Regret("fixed", "positive"), Is.Zero.Within(1e-9));
        Assert.That(two.Scratch.Arena("list", "fixed").Expect(0).Output, Does.Contain("Fixed.").And.Contain("crash"));
    }

    [Test]
    public void Options_reach_it_and_a_crash_fails_only_its_run()
    {
        using var two = Build("libfixed.so");
        var played = two.Play("{use: libfixed.so, with: {action: 1, crash: true}}", "--runs", "8").Expect(1);
        var pairing = played.Pairing("fixed");
        Assert.That(played.Regret("fixed"), Is.EqualTo(10));
        Assert.That(pairing.Number("failed"), Is.InRange(1, 7).And.EqualTo(8 - pairing.Number("finished")));
    }

    [Test]
    public void A_library_can_be_tuned()
    {
        using var two = Build("libfixed.so");
        two.Write("t.yaml", TwoActions.TournamentOf("random"));
        var tuned = two.Scratch.Arena("tune", "t.yaml", "--agent", "libfixed.so", "--range", "action=0,1", "--json");
        Assert.That(tuned.Expect(0).Json.Number("with", "action"), Is.Zero);
    }

    [TestCase("2", "{}", "version 2 of arena.h")]
    [TestCase("ARENA_VERSION", "{acton: 1}", "Did you mean")]
    [TestCase("ARENA_VERSION", "{action: left}", "\"left\" is no number")]
    public void What_breaks_the_contract_is_refused(string version, string options, string cause)
    {
        using var two = Build("libfixed.so", version);
        Assert.That(two.Play($"{{use: libfixed.so, with: {options}}}").Expect(2).Error, Does.Contain(cause));
    }

    [Test]
    public void A_library_that_is_cut_short_is_refused()
    {
        using var two = Build("libfixed.so");
        var path = two.Scratch.PathOf("libfixed.so");
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..4096]);
        Assert.That(two.Play("libfixed.so").Expect(2).Error, Does.Contain("cut short"));
    }

    private static TwoActions Build(string library, string version = "ARENA_VERSION")
    {
        var compiler = Needs.Program("cc");
        Needs.That(OperatingSystem.IsLinux(), "Needs Linux's libraries.");
        var two = new TwoActions();
        two.Write(library, "");
        two.Write("fixed.c", Fixed);
        string[] flags = ["-shared", "-fPIC", $"-DVERSION={version}", "-I", Repository.PathOf("include")];
        Command.Run(compiler, [.. flags, "fixed.c", "-o", library], two.Scratch.Root).Expect(0);
        return two;
    }
}
