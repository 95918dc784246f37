fn main() -> std::process::ExitCode {
    judge_kit::validate(power_network_tools::Grid::read_all)
}
