using Microsoft.Extensions.DependencyInjection;

namespace Arena.Hosting;

/// <summary>
/// The one list of what a plugin's constructor may ask for, besides its options. Constructors are checked against it,
/// and containers are built from it. A singleton serves all runs of an entry, and a scoped service one run.
/// </summary>
internal static class PluginServices
{
    public static List<ServiceDescriptor> OfferedTo(PluginContract contract)
    {
        List<ServiceDescriptor> offered =
        [
            ServiceDescriptor.Singleton(services => Host(services).Warnings),
            ServiceDescriptor.Singleton<IRunCache>(_ => new RunCache()),
        ];
        if (contract.Role is PluginRole.Agent or PluginRole.Environment)
        {
            offered.Add(ServiceDescriptor.Scoped(typeof(RandomSource), services => Run(services).Random!));
            offered.Add(ServiceDescriptor.Scoped(typeof(Random), services => Run(services).Random!));
        }

        if (contract.Role == PluginRole.Agent)
        {
            offered.Add(ServiceDescriptor.Scoped(contract.Problem!, services => Run(services).Problem!));
            offered.Add(ServiceDescriptor.Scoped(typeof(Problem), services => Run(services).Problem!));
            offered.Add(ServiceDescriptor.Singleton(services =>
                Host(services).LinearSolverFor(services.GetRequiredService<UsedInputs>())));
        }

        if (contract.Role == PluginRole.Environment)
        {
            offered.Add(ServiceDescriptor.Singleton(services => Host(services).ModelFiles));
            offered.Add(ServiceDescriptor.Scoped<IRunLength>(Run));
        }

        if (contract.Role == PluginRole.ModelFormat)
        {
            offered.Add(ServiceDescriptor.Singleton(services => Host(services).Progress));
        }

        return offered;
    }

    private static HostServices Host(IServiceProvider services) => services.GetRequiredService<HostServices>();

    private static RunArguments Run(IServiceProvider services) => services.GetRequiredService<RunArguments>();
}

/// <summary>The hash of each input that a container's plugin has used so far, by name.</summary>
internal sealed class UsedInputs : Dictionary<string, string>;

/// <summary>What differs from run to run. It is filled in when the run's scope is opened.</summary>
internal sealed class RunArguments : IRunLength
{
    public int Episodes { get; set; }

    public Problem? Problem { get; set; }

    public RandomSource? Random { get; set; }
}
