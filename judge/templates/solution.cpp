#include <iostream>

int main() {
    std::cin.tie(nullptr)->sync_with_stdio(false);
}
