using OpcBridge.Benchmarks.Reporting;
using OpcBridge.Benchmarks.Servers;

namespace OpcBridge.Benchmarks.Parts;

/// <summary>The bridge on 16 buses and on 160, with history and one subscriber. It scans once a second, which the simulator can serve.</summary>
internal static class ScalePart
{
    private const int Factor = 10;

    // Identifying the modules and collecting the start's garbage belong to the start. The window holds two rounds of identity checks.
    private static readonly TimeSpan Settling = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(12);

    public static void Run(Bench bench)
    {
        var small = new Plant(Buses: 16, TimeSpan.FromSeconds(1));
        var large = new Plant(small.Buses * Factor, small.Period);
        var (smaller, larger) = (Contender.Bridge(bench, small, history: true), Contender.Bridge(bench, large, history: true));
        var rounds = Enumerable.Range(0, bench.Rounds).Select(_ => (Small: Measure(smaller, small), Large: Measure(larger, large))).ToList();

        var table = new Table(
            "Ten times the channels", "", $"{small.Channels.Count:N0}", $"{large.Channels.Count:N0}", "Growth", $"At most {Factor} ×");
        Compare("Notifications a second", result => result.Work.Rate, hasTarget: false);
        Compare("Start to first Read, s", result => result.Start.TotalSeconds);
        Compare("% of a core", result => result.Work.PercentOfCore);
        Compare("Peak resident MiB", result => result.ResidentMiB);

        void Compare(string name, Func<Result, double> figure, bool hasTarget = true)
        {
            var (before, after) = (rounds.Select(round => figure(round.Small)).Median(), rounds.Select(round => figure(round.Large)).Median());
            var growth = after / before;
            table.Row(name, before.Text(), after.Text(), $"{growth.Text()} ×", hasTarget ? Figures.Verdict(growth <= Factor) : "");
        }
    }

    private static Result Measure(Contender bridge, Plant plant)
    {
        Bench.Note($"{plant.Channels.Count:N0} channels");
        using var trial = new Trial(bridge, plant);
        trial.Idle(Settling);
        return new(trial.Start, trial.Subscribe(certificate: null, sessions: 1, Window).Work, trial.PeakResidentMiB);
    }

    private sealed record Result(TimeSpan Start, Work Work, double ResidentMiB);
}
