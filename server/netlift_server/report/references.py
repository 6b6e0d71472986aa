"""The works that a report may cite. It lists only those that it does."""

from netlift_server.report.blocks import Block, Heading, Paragraph

WORKS = {
    "Bettoli and Miranda 2001": (
        "Bettoli, P. W., and L. E. Miranda. 2001. A cautionary note about estimating mean length at age with "
        "subsampled data. North American Journal of Fisheries Management 21:425–428."
    ),
    "Carle and Strub 1978": (
        "Carle, F. L., and M. R. Strub. 1978. A new method for estimating population size from removal data. "
        "Biometrics 34:621–630."
    ),
    "Chapman and Robson 1960": (
        "Chapman, D. G., and D. S. Robson. 1960. The analysis of a catch curve. Biometrics 16:354–368."
    ),
    "Cooper 1952": (
        "Cooper, G. P. 1952. Population estimates, and exploitation by anglers, of fish in Sugarloaf Lake, Washtenaw "
        "County, Michigan. Michigan Institute for Fisheries Research, Report 1325."
    ),
    "Crowe 1952": (
        "Crowe, W. R. 1952. An analysis of the fish population of Big Bear Lake, Otsego County, Michigan. Michigan "
        "Institute for Fisheries Research, Report 1327."
    ),
    "Gabelhouse 1984": (
        "Gabelhouse, D. W., Jr. 1984. A length-categorization system to assess fish stocks. North American Journal "
        "of Fisheries Management 4:273–285."
    ),
    "Laarman and Schneider 1979": (
        "Laarman, P. W., and J. C. Schneider. 1979. The fish population and harvest in Sugarloaf Lake, Washtenaw "
        "County, in 1962 compared to 1948-55. Michigan Department of Natural Resources, Fisheries Research Report 1870."
    ),
    "Ogle and others": (
        "Ogle, D. H., and others. FSA: simple fisheries stock assessment methods. R package. Its tables give the "
        "source of each species' length categories and standard weight."
    ),
    "Peterson et al. 1980": (
        "Peterson, J., M. Taylor and A. Hanson. 1980. Leslie population estimate for a large lake. Nebraska Game and "
        "Parks Commission, Staff Research Publications 17."
    ),
    "Ricker 1975": (
        "Ricker, W. E. 1975. Computation and interpretation of biological statistics of fish populations. Fisheries "
        "Research Board of Canada, Bulletin 191."
    ),
    "Schumacher and Eschmeyer 1943": (
        "Schumacher, F. X., and R. W. Eschmeyer. 1943. The estimation of fish populations in lakes and ponds. "
        "Journal of the Tennessee Academy of Science 18:228–249."
    ),
    "Seber 1982": "Seber, G. A. F. 1982. The estimation of animal abundance and related parameters, second edition.",
    "Workman 1971": (
        "Workman, D. L. 1971. A comparison of fish population estimates for two pothole lakes in Montana. M.S. "
        "thesis, Montana State University."
    ),
}


def references(methods: list[Block]) -> list[Block]:
    """Of the works that the methods name."""
    words = " ".join(block.words for block in methods if isinstance(block, Paragraph))
    cited = [Paragraph(work, "reference") for name, work in WORKS.items() if name in words]
    return [Heading("References"), *cited] if cited else []
