// gcc leaves the templates that a precompiled header needs to be instantiated by every build, unless a
// constant expression has used them. Those of the five string types are a quarter of that work.
// This declares no name.
#if defined(__GLIBCXX__) && !defined(__clang__) && __cpp_lib_constexpr_string >= 201907L
static_assert([] {
    auto __use = [](auto __c) {
        decltype(__c) __s[] = {__c, 0};
        std::basic_string<decltype(__c)> __a(__s), __b(__s, 1), __n(20, __c), __r(__s, __s + 1);
        decltype(__a) __copy(__a), __moved(std::move(__copy));
        __a += __b;
        __a += __c;
        __a += __s;
        __a.append(__s, 1);
        __a.resize(40);
        __a.reserve(99);
        __b = __n;
        __b = std::move(__moved);
        __b.erase(0, 1);
        __b.clear();
    };
    __use('a');
    __use(L'a');
    __use(u8'a');
    __use(u'a');
    __use(U'a');
    return true;
}());
#endif
