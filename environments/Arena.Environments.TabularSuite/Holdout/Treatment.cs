using Arena.Toolkit;

namespace Arena.Environments.TabularSuite;

internal sealed class TreatmentOptions : FamilyOptions
{
    [Option("The worst severity. The illness starts one below it.", Min = 2, Max = 1000)]
    public int Severity { get; init; } = 6;
}

/// <summary>
/// Tests hidden costs that depend on what was done before. A day costs the illness's severity and the square of the
/// side effects, and a day of rest lowers those. The instance draws how well each of two drugs works, and how often it
/// harms.
/// </summary>
[Environment("suite-treatment", "Cure an illness with drugs whose side effects build up.")]
internal sealed class Treatment(TreatmentOptions options, IRunCache cache, RandomSource random)
    : SspEnvironment(() => Build(options), options, cache, random)
{
    private const int MaxHarm = 3;
    private const double RelapseChance = 0.15;
    private const double SeverityCost = 0.2;

    private static readonly (double, double) CureChance = (0.4, 0.8);
    private static readonly (double, double) HarmChance = (0.2, 0.8);
    private static readonly (double, double) HarmCost = (0.3, 0.8);

    public static SspModel Build(TreatmentOptions options)
    {
        var draws = new Draws(options.Instance);
        var drugs = Draws.Many(2, () => (Cure: draws.Uniform(CureChance), Harm: draws.Uniform(HarmChance)));
        var harmCost = draws.Uniform(HarmCost);
        var space = new StateSpace<Patient>(new(options.Severity - 1, 0));
        return space.Explore(AddActions, patient => $"severity {patient.Severity}, harm {patient.Harm}");

        void AddActions(Patient patient)
        {
            var (severity, harm) = patient;
            var cost = (SeverityCost * severity) + (harmCost * harm * harm);
            void Add(int nextSeverity, int nextHarm, double chance)
            {
                var next = new Patient(Math.Min(nextSeverity, options.Severity), Math.Clamp(nextHarm, 0, MaxHarm));
                space.ToGoalIfAtRandomCost(next.Severity == 0, next, chance, cost);
            }

            space.Action("rest");
            Add(severity, harm - 1, 1 - RelapseChance);
            Add(severity + 1, harm - 1, RelapseChance);
            foreach (var (index, drug) in drugs.Index())
            {
                space.Action($"drug {index + 1}");
                Add(severity - 1, harm + 1, drug.Cure * drug.Harm);
                Add(severity - 1, harm, drug.Cure * (1 - drug.Harm));
                Add(severity, harm + 1, (1 - drug.Cure) * drug.Harm);
                Add(severity, harm, (1 - drug.Cure) * (1 - drug.Harm));
            }
        }
    }

    private readonly record struct Patient(int Severity, int Harm);
}
