/* Disjoint sets of the numbers from 0. `parent[item]` starts as `item`, and a set is named by its lowest member. */
#ifndef MRCM_BASE_SETS_H
#define MRCM_BASE_SETS_H

static inline int mrcm_set_of(int *parent, int item)
{
    while (parent[item] != item)
        item = parent[item] = parent[parent[item]];
    return item;
}

static inline void mrcm_join_sets(int *parent, int first, int second)
{
    first = mrcm_set_of(parent, first);
    second = mrcm_set_of(parent, second);
    if (first < second)
        parent[second] = first;
    else
        parent[first] = second;
}

/* Turns `parent` into each item's set number, from 0 in the order of their lowest members, and returns the number of
 * sets. An item whose parent is -1 is in no set, and stays so. */
static inline int mrcm_number_sets(int *parent, int count)
{
    int sets = 0;
    for (int item = 0; item < count; item++)
        if (parent[item] >= 0)
            parent[item] = parent[item] == item ? sets++ : parent[parent[item]];
    return sets;
}

#endif
