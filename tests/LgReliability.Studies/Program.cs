using System.Globalization;
using LgReliability.Studies;

// The simulation studies behind docs/accuracy.md. They take minutes, so CI only builds them.
int Size(int fallback) => args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : fallback;
int FirstSeed() => args.Length > 2 ? int.Parse(args[2], CultureInfo.InvariantCulture) : 0;
switch (args.FirstOrDefault())
{
    case "robustness":
        return RobustnessStudy.Run(Size(20_000), FirstSeed(), RobustnessStudy.Draw);
    case "stragglers":
        return RobustnessStudy.Run(Size(20_000), FirstSeed(), RobustnessStudy.DrawWithStragglers);
    case "derived":
        return DerivedRobustnessStudy.Run(Size(2000), FirstSeed());
    case "coverage":
        CoverageStudy.Run(Size(2000));
        return 0;
    case "forecast" or "renewal":
        ForecastStudy.Run(Size(1000), renews: args[0] == "renewal", only: args.ElementAtOrDefault(2) ?? "");
        return 0;
    case "lack-of-fit":
        LackOfFitStudy.Run(Size(2000));
        return 0;
    case "curve":
        CurveStudy.Run(Size(1000));
        return 0;
    case "groups":
        GroupsStudy.Run(Size(200), args.Length > 2 ? args[2..] : ["2x5", "10x5"]);
        return 0;
    case "ridge":
        RidgeStudy.Run(Size(200));
        return 0;
    case "modes":
        ModeStudy.Run(Size(1000), only: args.ElementAtOrDefault(2) ?? "");
        return 0;
    case "repairs":
        RepairStudy.Run(Size(1000), args.ElementAtOrDefault(2));
        return 0;
    case "covariates":
        CovariateStudy.Run(Size(400));
        return 0;
    case "pooling":
        PoolingStudy.Run(args.ElementAtOrDefault(1));
        return 0;
    default:
        Console.Error.WriteLine(
            "Usage: robustness|stragglers|derived [SAMPLES [FIRST-SEED]] | coverage [REPLICATES] | curve [REPLICATES] | "
                + "forecast|renewal [REPLICATES [TRUTH]] | lack-of-fit [REPLICATES] | "
                + "covariates [REPLICATES] | ridge [REPLICATES] | groups [FLEETS [GROUPSxUNITS | MODEL | SCHEME]...] | "
                + "modes [REPLICATES [SCENARIO]] | repairs [REPLICATES [MODEL]] | pooling [FLEET.csv]"
        );
        return 2;
}
