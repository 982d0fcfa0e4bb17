using System.Text;

namespace Arena.Engine;

/// <summary>
/// A run's random streams. They depend on the seed, the environment's name and the run, and on nothing else.
/// A copy of the run has the same instance and permutation, and takes its steps with streams of its own.
/// </summary>
internal sealed class RandomStreams(long seed, string environment, int run, int copy = 0)
{
    public string Environment => environment;

    public int Run => run;

    /// <summary>The one stream of the random play that finishes the run's cut episodes.</summary>
    public RandomSource ForRandomPlay => field ??= DeriveForCopy(role: 5);

    /// <summary>The seed of one item of one of the many sequences that branch from a seed.</summary>
    public static ulong SeedOf(ulong seed, int sequence, long item) => Mix(Mix(seed ^ (ulong)sequence) ^ (ulong)item);

    public RandomStreams OfCopy(int number) => new(seed, environment, run, number);

    public RandomSource ForEnvironment() => DeriveForCopy(role: 1);

    public RandomSource ForAgent() => Derive(role: 2);

    public RandomSource ForInstance() => Derive(role: 3);

    public RandomSource ForPermutation() => Derive(role: 4);

    public RandomSource ForCoupling() => DeriveForCopy(role: 6);

    /// <summary>For the rests at the goal in one of a learner's environments.</summary>
    public RandomSource ForView(int number) => Derive(role: 7 + ((ulong)number << 32));

    private RandomSource DeriveForCopy(ulong role) => Derive(role + ((ulong)copy << 32));

    private RandomSource Derive(ulong role)
    {
        var hash = Mix(Mix(role) ^ (ulong)seed);
        foreach (var item in Encoding.UTF8.GetBytes(environment))
        {
            hash = Mix(hash ^ item);
        }

        return new(Mix(Mix(hash) ^ (ulong)run));
    }

    /// <summary>The finalizer of MurmurHash3, after a shift that keeps 0 from mapping to itself.</summary>
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 33)) * 0xFF51AFD7ED558CCD;
        value = (value ^ (value >> 33)) * 0xC4CEB9FE1A85EC53;
        return value ^ (value >> 33);
    }
}
