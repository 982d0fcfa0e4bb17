using Arena.Environments.TabularSuite;

namespace Arena.Plugins.Tests.Tabular;

/// <summary>What every family of ssp-suite-2 must offer, whatever the instance.</summary>
internal sealed class SuiteFamilyTests
{
    private const int InstanceCount = 40;

    /// <summary>
    /// No half is exactly neutral, so a true lean of 0.05 is allowed. The rest is two standard errors of a mean over
    /// 360 instances, whose leans have a standard deviation of at most 0.5.
    /// </summary>
    private const double MaxLean = 0.1;

    private static readonly Family[] Development =
    [
        new("suppliers", 200, instance => Suppliers.Build(new() { Instance = instance })),
        new("rework", 200, instance => Rework.Build(new() { Instance = instance })),
        new("repair", 400, instance => Repair.Build(new() { Instance = instance })),
        new("deep-sea", 200, instance => DeepSea.Build(new() { Instance = instance })),
        new("river", 200, instance => River.Build(new() { Instance = instance })),
        new("inventory", 200, instance => Inventory.Build(new() { Instance = instance })),
        new("pig", 200, instance => Pig.Build(new() { Instance = instance })),
        new("relay", 200, instance => Relay.Build(new() { Instance = instance })),
        new("courier", 200, instance => Courier.Build(new() { Instance = instance })),
    ];

    private static readonly Family[] Scored =
    [
        new("selling", 200, instance => Selling.Build(new() { Instance = instance })),
        new("backlog", 400, instance => Backlog.Build(new() { Instance = instance })),
        new("lock", 200, instance => CombinationLock.Build(new() { Instance = instance })),
        new("tires", 200, instance => Tires.Build(new() { Instance = instance })),
        new("snakes", 200, instance => Snakes.Build(new() { Instance = instance })),
        new("darts", 200, instance => Darts.Build(new() { Instance = instance })),
        new("transit", 200, instance => Transit.Build(new() { Instance = instance })),
        new("diagnosis", 200, instance => Diagnosis.Build(new() { Instance = instance })),
        new("sailing", 200, instance => Sailing.Build(new() { Instance = instance })),
    ];

    private static IEnumerable<Family> Families => Development.Concat(Scored);

    [TestCaseSource(nameof(Families))]
    public void Every_state_reaches_the_goal_and_optimal_costs_are_alike(Family family)
    {
        Assert.That(family.Instances.SelectMany(instance => instance.Solution.Values), Is.All.InRange(0, 1000));
        var values = family.Instances.Select(instance => instance.Solution.StartValue).ToArray();
        Assert.That(values.Max() / values.Min(), Is.InRange(1 - 1e-9, 3));
    }

    [TestCaseSource(nameof(Families))]
    public void The_instance_alone_picks_the_model(Family family)
    {
        var numbers = Numbers(family.Build(int.MaxValue));
        Assert.That(Numbers(family.Build(int.MaxValue)), Is.EqualTo(numbers));
        Assert.That(Numbers(family.Build(0)), Is.Not.EqualTo(numbers));

        static double[] Numbers(SspModel model) =>
            [.. model.Probabilities, .. model.Problem.Costs, .. model.Successors];
    }

    [TestCaseSource(nameof(Families))]
    public void No_policy_is_optimal_in_most_instances(Family family)
    {
        var commonest = family.Instances.CountBy(instance => instance.PolicyInWords()).Max(policy => policy.Value);

        // A twin's policy may hold in half of the instances. This allows three standard errors more.
        Assert.That(commonest, Is.InRange(1, (InstanceCount / 2.0) + (1.5 * Math.Sqrt(InstanceCount))));
    }

    [TestCaseSource(nameof(Families))]
    public void The_step_limit_almost_never_cuts_the_optimal_policy_off(Family family) =>
        Assert.That(family.Instances.Max(instance => instance.Optimal.CutOff), Is.InRange(0, 1e-3));

    [TestCaseSource(nameof(Families))]
    public void A_uniform_policy_pays_at_least_a_tenth_more(Family family) =>
        Assert.That(family.Instances.Min(instance => instance.UniformRatio), Is.GreaterThan(1.1));

    [Test]
    public void No_shortcut_pays_in_a_half(
        [Values] bool isScored, [Values(nameof(Cheapest), nameof(Dearest), nameof(Surest))] string shortcut)
    {
        Func<SspModel, int, double> preference = shortcut switch
        {
            nameof(Cheapest) => Cheapest,
            nameof(Dearest) => Dearest,
            _ => Surest,
        };
        var half = isScored ? Scored : Development;
        var lean = half.Average(family => family.Instances.Average(instance => instance.Lean(preference)));
        Assert.That(lean, Is.InRange(-MaxLean, MaxLean));
    }

    private static double Cheapest(SspModel model, int pair) => -model.Problem.Costs[pair];

    private static double Dearest(SspModel model, int pair) => model.Problem.Costs[pair];

    /// <summary>The chance of the pair's likeliest next state.</summary>
    private static double Surest(SspModel model, int pair) =>
        Enumerable.Range(model.FirstOutcome[pair], model.FirstOutcome[pair + 1] - model.FirstOutcome[pair])
            .GroupBy(outcome => model.Successors[outcome], outcome => model.Probabilities[outcome])
            .Max(chances => chances.Sum());

    /// <summary>A family, with the step limit that the preset gives it.</summary>
    internal sealed class Family(string name, int stepLimit, Func<int, SspModel> build)
    {
        public SolvedInstance[] Instances => field ??=
            [.. Enumerable.Range(0, InstanceCount).Select(index => new SolvedInstance(build(index), stepLimit))];

        public SspModel Build(int instance) => build(instance);

        public override string ToString() => name;
    }
}
